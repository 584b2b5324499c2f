//! Confusion sets: words that are written for one another, told apart by their context.

mod check;
mod choose;
mod coefficients;
mod options;
mod question;
mod reading;
mod sets;
mod weights;

gramd_plugin::plugin! { name: "confusion", checks: [check::ConfusionCheck], commands: [choose::Choose] }
gramd_plugin::about! { confusions_option: "sets" }
