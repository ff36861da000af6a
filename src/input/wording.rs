//! How a message names an option.

/// Where the user gives options.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Wording {
    /// On the command line.
    #[default]
    Flags,
    /// In a plan.
    Keys,
}

impl Wording {
    /// What the user calls `option`.
    pub(super) fn name(self, option: &str) -> String {
        match self {
            Self::Flags => format!("--{option}"),
            Self::Keys => format!("`{}`", option.replace('-', "_")),
        }
    }

    /// What the user types to give `option` this value. A switch has an empty value.
    pub(super) fn set(self, option: &str, value: &str) -> String {
        let key = option.replace('-', "_");
        match (self, value) {
            (Self::Flags, "") => format!("--{option}"),
            (Self::Flags, _) => format!("--{option} {value}"),
            (Self::Keys, "") => format!("`{key} = true`"),
            (Self::Keys, _) if value == "N" || value.parse::<usize>().is_ok() => {
                format!("`{key} = {value}`")
            }
            (Self::Keys, _) => format!("`{key} = \"{value}\"`"),
        }
    }

    /// The option for each reading, given as its name, its value, and when it is right.
    pub(super) fn offer(self, readings: &[(&str, &str, &str)]) -> String {
        let offers = readings
            .iter()
            .map(|(option, value, when)| format!("{} {when}", self.set(option, value)));
        format!("give {}", offers.collect::<Vec<_>>().join(", or "))
    }
}
