//! Tells which language a text is in, from profiles of character n-grams and words.

mod bayes;
mod check;
mod command;
mod profiles;
mod ranks;
mod words;

gramd_plugin::plugin! { name: "langid", checks: [check::Foreign], commands: [command::Lang] }

#[cfg(test)]
mod tests {
    use crate::bayes::Scores;
    use crate::ranks;

    const SENTENCES: &[(&str, &str)] = &[
        ("en", "We left the keys on the kitchen table this morning."),
        ("de", "Wir haben die Schlüssel heute Morgen auf dem Küchentisch liegen lassen."),
        ("nl", "We hebben de sleutels vanochtend op de keukentafel laten liggen."),
        ("da", "Vi har ikke hørt noget fra ham, efter at han blev syg og gik ud af skolen."),
        ("nb", "Vi har ikke hørt noe fra ham etter at han ble syk og gikk ut av skolen."),
        ("fr", "Nous avons laissé les clés sur la table de la cuisine ce matin."),
        ("es", "Esta mañana hemos dejado las llaves en la mesa de la cocina."),
        ("pt", "Hoje de manhã não deixámos as chaves em cima da mesa da cozinha."),
        ("pl", "Dziś rano zostawiliśmy klucze na stole w kuchni."),
        ("ru", "Сегодня утром мы оставили ключи на кухонном столе."),
        ("uk", "Сьогодні вранці ми залишили ключі на кухонному столі."),
        ("ar", "تركنا المفاتيح على طاولة المطبخ هذا الصباح."),
        ("hi", "हमने आज सुबह चाबियाँ रसोई की मेज़ पर छोड़ दीं।"),
        ("th", "เมื่อเช้านี้เราลืมกุญแจไว้บนโต๊ะในครัว"),
        ("ja", "今朝、台所のテーブルに鍵を置いてきました。"),
        ("zh", "今天早上我们把钥匙放在厨房的桌子上了。"),
        ("zh", "今天早上我們把鑰匙放在廚房的桌子上了。"),
    ];

    #[test]
    fn both_methods_name_the_language() {
        for &(code, text) in SENTENCES {
            assert_eq!(Scores::of(text).ranking()[0].0.code(), code, "{text}");
            assert_eq!(ranks::ranking(text)[0].0.code(), code, "{text}");
        }
    }

    #[test]
    fn probabilities_fall_and_sum_to_one() {
        let ranking = Scores::of("la casa").ranking();
        assert!(ranking.is_sorted_by(|a, b| a.1 >= b.1));
        assert!(ranking[1].1 > 0.01);
        assert!((ranking.iter().map(|(_, share)| share).sum::<f64>() - 1.0).abs() < 1e-3);
    }

    #[test]
    fn a_text_without_letters_has_no_language() {
        assert_eq!(Scores::of("12:30 -> 🦊").ranking(), []);
        assert_eq!(ranks::ranking(""), []);
    }
}
