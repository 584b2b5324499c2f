//! The numbers that describe an edit.
//!
//! "Old" is the text as written, and "new" the text as edited. A *fit* is log10 of how much likelier a word is
//! in its context than on its own. It is taken by three models: words, tags and everyday English.

use std::ops::{Index, IndexMut};

macro_rules! features {
    ($($(#[$doc:meta])* $name:ident,)*) => {
        /// A column of [`Features`]. Those whose names end in `Class` are categories.
        #[derive(Clone, Copy, Debug)]
        pub enum Feature {
            $($(#[$doc])* $name,)*
        }

        impl Feature {
            pub const NAMES: &[&str] = &[$(stringify!($name),)*];
            pub const COUNT: usize = Self::NAMES.len();
        }
    };
}

features! {
    // The place, whatever the edit. The gate sees these alone.
    IsGap, HereClass, LeftClass, HereFrequency,
    HereWordFit, NextWordFit, LaterWordFit,
    HereTagFit, NextTagFit, LaterTagFit,
    HereOrder, NextOrder,
    /// The sum of the fits that the place has a part in, over words and tags.
    PlaceFit,
    /// The same for the gap before it.
    GapFit,

    // The edit, up to the first token after it. The sieve sees these too.
    Likelihood, Removed, Added, NewClass, OldUnknown, FrequencyGain,
    /// The plugin says that a list of known mistakes has this very one.
    IsListed,
    /// The edit removes words that stand twice in a row.
    IsRepeat,
    NearWordGain, NearTagGain, NewWordFit, NewNextWordFit, NewTagFit, NewNextTagFit, NewOrder, NewNextOrder,
    /// The mean gain so far, with the frequency's gain and the slip's likelihood.
    NearStrength,

    // The whole window that the edit affects.
    WordGain, TagGain, GeneralGain,
    /// The mean gain of words and tags, with the frequency's.
    Gain,
    /// The same with the slip's likelihood.
    Strength,
    LeftGain, RightGain, WordGainAfter, TagGainAfter,
    OldNextWordFit,
    OldWordTotal, NewWordTotal, OldClassTotal, NewClassTotal, OldGeneralTotal, NewGeneralTotal,
    OldNextOrder, OldLaterOrder, NewLaterOrder,

    // Counts of the edit with its left neighbour, its right one, and both.
    OldLeftCount, OldRightCount, OldBothCount, NewLeftCount, NewRightCount, NewBothCount,
    /// How far the old pairs' counts fall short of chance.
    OldLeftShortfall, OldRightShortfall,

    // The words themselves, and those around them.
    /// How the new words are related to the old ones, as a `shape::Link`.
    LinkClass,
    RightClass, FarLeftClass, FarRightClass,
    NewFrequency, LeftFrequency, RightFrequency, OldGeneralFrequency, NewGeneralFrequency,
    OldCase, LeftCase, RightCase, NewIsName, OldRarity, NewRarity, OldIsTerm, OldIsName, OldIsListedMisspelling,
    OldLength, Distance, LengthChange, SharedPrefix, SharedSuffix,
    /// The frequency of the rarest part, if the old word is a known word with an affix, or two known words.
    OldAffixed, OldCompound,
    OldVowelShare, IsHyphenated, IsQuoted, IsMarkedUp, UnknownNeighbours,
    /// 1 after a number, and 2 after the number one, which the models cannot tell from the others.
    FollowsNumber,
    IsAscii,

    // The sentence.
    RoleClass, FromStart, ToEnd, HasFullStop, UnknownShare, MeanFit, ToLastVerb, ToNextVerb, ToLastMark, ToNextMark,

    // What the cloze network expects: log10 of the probability of the old class, of the new one, and of the likeliest.
    // The screen sees all before these.
    ClozeOld, ClozeNew, ClozeBest, ClozeGain,
    /// The same gain where the old and the new word are weighed by how common each is within its class.
    ClozeStrength,

    /// The log-odds of the first verdict, which sees all before this.
    FirstVerdict,

    /// The edit is among those that had the tagger read its sentence, and that an exit could clear.
    IsDoubt,
    /// For such an edit, each exit's guess of the log-odds of an error at it, and in or beside it.
    Exit1Here, Exit1Near, Exit2Here, Exit2Near, Exit3Here, Exit3Near,

    // What the tagger says, in log-odds. The verdict sees all but the exits' columns.
    /// Of the least likely of the tags that the edit amounts to, and how far that is behind any change there.
    TagOdds, TagShare,
    /// How many tags the edit amounts to, and what the first one does.
    Changes, ChangeClass,
    /// Of the likeliest error at the edit, within two tokens of it, and in the rest of the window.
    ErrorHere, ErrorNear, ErrorElsewhere,
    /// The same in the sentence as edited, which is read only if the old words are known.
    EditedHere, EditedNear, EditedElsewhere,
    /// Of undoing the edit there, and how much better the odds of making it are.
    UndoOdds, TagMargin,

    // Rival edits.
    LeadHere, LeadNearby,

    // How often the rest of the document has the same.
    UsesOld, UsesOldLeft, UsesOldRight, UsesOldBoth, UsesNew, UsesNewLeft, UsesNewRight, UsesInCode,
    /// How often the rest of the project has the old word, if it is a rare one.
    UsesInProject,
}

/// One row.
#[derive(Clone, Debug)]
pub struct Features(pub [f32; Feature::COUNT]);

impl Default for Features {
    #[inline]
    fn default() -> Self {
        Self([0.0; Feature::COUNT])
    }
}

impl Index<Feature> for Features {
    type Output = f32;

    #[inline]
    fn index(&self, feature: Feature) -> &f32 {
        &self.0[feature as usize]
    }
}

impl IndexMut<Feature> for Features {
    #[inline]
    fn index_mut(&mut self, feature: Feature) -> &mut f32 {
        &mut self.0[feature as usize]
    }
}
