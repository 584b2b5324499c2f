//! gramd's LanguageTool API and web page.
