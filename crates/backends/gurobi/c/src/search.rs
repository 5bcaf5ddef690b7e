//! Finds the file of Gurobi's library.

use std::path::{Path, PathBuf};

/// Where Gurobi's installers put each version, and the folder in it that is `GUROBI_HOME`.
const INSTALLATIONS: [(&str, &str); 4] =
    [("/opt", "linux64"), ("/opt", "armlinux64"), ("/Library", "macos_universal2"), ("C:\\", "win64")];

/// The newest library of the first installation that has one. If there is none, the error says what to do.
pub(crate) fn find() -> Result<PathBuf, String> {
    let named = std::env::var_os("GUROBI_HOME").filter(|home| !home.is_empty()).map(PathBuf::from);
    let found = match &named {
        Some(home) if home.exists() => newest_under(home),
        _ => {
            let at_build_time = option_env!("GUROBI_HOME").filter(|_| named.is_none());
            at_build_time.and_then(|home| newest_under(Path::new(home))).or_else(newest_installed)
        }
    };
    found.ok_or_else(|| {
        let place = named.map_or_else(String::new, |home| format!(" under {}", home.display()));
        format!("Gurobi's library was not found{place}; run `cargo xtask setup gurobi`, or set GUROBI_HOME to an installation")
    })
}

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path())
}

fn newest_installed() -> Option<PathBuf> {
    let homes = INSTALLATIONS.iter().flat_map(|&(parent, platform)| {
        let is_gurobi =
            |path: &PathBuf| path.file_name().is_some_and(|name| name.to_string_lossy().starts_with("gurobi"));
        entries(Path::new(parent)).filter(is_gurobi).map(move |version| version.join(platform))
    });
    newest(homes.filter_map(|home| newest_under(&home)))
}

fn newest_under(home: &Path) -> Option<PathBuf> {
    newest(["lib", "bin"].into_iter().flat_map(|folder| entries(&home.join(folder))))
}

fn newest(files: impl Iterator<Item = PathBuf>) -> Option<PathBuf> {
    files.filter_map(|path| Some((version_of(path.file_name()?.to_str()?)?, path))).max().map(|(_, path)| path)
}

/// 130 for `libgurobi130.so`. `libgurobi130_light.so` is only a client, and has none.
fn version_of(file: &str) -> Option<u32> {
    let stem = [".so", ".dylib", ".dll"].iter().find_map(|extension| file.strip_suffix(extension))?;
    stem.strip_prefix("lib").unwrap_or(stem).strip_prefix("gurobi")?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_library_is_known_by_its_name_on_each_system() {
        let names =
            ["libgurobi110.so", "libgurobi130.dylib", "gurobi120.dll", "libgurobi130_light.so", "libgurobi_c++.a"];
        assert_eq!(names.map(version_of), [Some(110), Some(130), Some(120), None, None]);
        assert_eq!(newest(names.iter().map(PathBuf::from)), Some("libgurobi130.dylib".into()));
    }
}
