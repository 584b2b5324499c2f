//! Where a block stands in its document.

/// What surrounds a block, beyond its [`Role`](crate::Role).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Place {
    /// From 1 for the heading of a section. 0 for all else, captions and defined terms included.
    pub heading_level: u8,
    pub in_list: bool,
    pub in_quotation: bool,
    /// It is not the first block of its list item or block quotation.
    pub is_continued: bool,
    pub is_table_header: bool,
    /// It describes an image, or is the value of some other attribute.
    pub is_attribute: bool,
    pub is_front_matter: bool,
}

/// Something that holds blocks.
#[derive(Clone, Copy)]
pub enum Container {
    ListItem,
    Quotation,
    TableHeader,
    Attribute,
    FrontMatter,
}

/// Follows a reader through the containers. The open block must have ended before one opens or closes.
#[derive(Default)]
pub struct Outline {
    /// How many of each container are open.
    depths: [u32; 5],
    /// Whether a block has ended since a list item or block quotation was opened.
    is_continued: bool,
    heading_level: u8,
}

impl Outline {
    pub fn open(&mut self, container: Container) {
        self.depths[container as usize] += 1;
        self.is_continued &= !matches!(container, Container::ListItem | Container::Quotation);
    }

    pub fn close(&mut self, container: Container) {
        self.depths[container as usize] = self.depths[container as usize].saturating_sub(1);
    }

    /// Closes all containers of a kind, for markup in which they need not be closed one by one.
    pub fn close_all(&mut self, container: Container) {
        self.depths[container as usize] = 0;
    }

    /// Makes the next block to end the heading of a section.
    pub fn heading(&mut self, level: usize) {
        self.heading_level = level.try_into().unwrap_or(u8::MAX);
    }

    /// The place of the block that ends now.
    pub fn end_block(&mut self, role: crate::Role) -> Place {
        let [in_list, in_quotation, is_table_header, is_attribute, is_front_matter] =
            self.depths.map(|depth| depth > 0);
        let is_contained = in_list || in_quotation;
        let is_continued = std::mem::replace(&mut self.is_continued, true) && is_contained;
        let level = std::mem::take(&mut self.heading_level);
        Place {
            heading_level: if role == crate::Role::Heading { level } else { 0 },
            in_list: in_list || role == crate::Role::ListItem,
            in_quotation,
            is_continued,
            is_table_header,
            is_attribute,
            is_front_matter,
        }
    }
}
