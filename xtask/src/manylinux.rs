//! Checks that a Linux wheel asks no more of a system than its tag, manylinux_2_28, allows.

use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::reference::name_of;
use crate::setup::manylinux::TAG;
use crate::shell;

/// What a Linux system has with no package added, as the standard lists it.
const SYSTEM_LIBRARIES: [&str; 7] = ["libc.", "libm.", "libdl.", "libpthread.", "libgcc_s.", "libstdc++.", "ld-linux"];

/// The newest version of each family of symbols that the standard allows.
const NEWEST: [(&str, &[u32]); 4] =
    [("GLIBC", &[2, 28]), ("GCC", &[7, 0, 0]), ("GLIBCXX", &[3, 4, 24]), ("CXXABI", &[1, 3, 11])];

/// `module` is the wheel's compiled file.
pub fn check(wheel: &Path, module: &Path) -> Result<()> {
    ensure!(name_of(wheel).contains(TAG), "{} is not tagged {TAG}", name_of(wheel));
    let mut readelf = Command::new("readelf");
    readelf.env("LC_ALL", "C").args(["--wide", "--dynamic", "--dyn-syms", "--version-info"]);
    let listing = shell::read(readelf.arg(module))?;
    ensure!(listing.contains("Name: GLIBC_"), "readelf lists no version of glibc for {}", module.display());
    let excess = excess(&listing);
    ensure!(excess.is_empty(), "the wheel needs more than {TAG} allows: {}", excess.join(", "));
    println!("The wheel needs no library and no symbol that {TAG} does not allow.");
    Ok(())
}

/// The libraries, folders, versions and symbols in readelf's listing that a system may lack.
fn excess(listing: &str) -> Vec<&str> {
    let in_line = |line| match str::split_whitespace(line).collect::<Vec<_>>()[..] {
        [_, "(NEEDED)", .., library] => Some(library.trim_matches(['[', ']']))
            .filter(|own| !SYSTEM_LIBRARIES.iter().any(|name| own.starts_with(name))),
        [_, "(RPATH)" | "(RUNPATH)", .., folders] => Some(folders),
        [_, "Name:", version, ..] => Some(version).filter(|version| !is_allowed(version)),
        // The linker leaves a symbol that the old glibc lacks without a version, as it does Python's own.
        [.., "GLOBAL", _, "UND", symbol] => Some(symbol).filter(|own| !own.trim_start_matches('_').starts_with("Py")),
        _ => None,
    };
    listing.lines().filter_map(in_line).collect()
}

fn is_allowed(version: &str) -> bool {
    let Some((family, number)) = version.split_once('_') else { return false };
    let Ok(number) = number.split('.').map(str::parse).collect::<Result<Vec<u32>, _>>() else { return false };
    NEWEST.iter().any(|&(own, newest)| own == family && number[..] <= *newest)
}

#[cfg(test)]
mod tests {
    use super::excess;

    #[test]
    fn only_what_an_old_system_may_lack_is_excess() {
        let listing = "
             0x0000000000000001 (NEEDED)             Shared library: [libc.so.6]
             0x0000000000000001 (NEEDED)             Shared library: [libhighs.so.1]
             0x000000000000001d (RUNPATH)            Library runpath: [/opt/lib]
                 1: 0000000000000000     0 FUNC    GLOBAL DEFAULT  UND free@GLIBC_2.2.5 (2)
                 2: 0000000000000000     0 NOTYPE  GLOBAL DEFAULT  UND _Py_Dealloc
                 3: 0000000000000000     0 NOTYPE  WEAK   DEFAULT  UND pidfd_spawnp
                 4: 0000000000000000     0 NOTYPE  GLOBAL DEFAULT  UND __isoc23_strtol
              0x0010:   Name: GLIBC_2.3.4  Flags: none  Version: 2
              0x0020:   Name: GLIBC_2.28  Flags: none  Version: 3
              0x0030:   Name: GLIBC_2.29  Flags: none  Version: 4
              0x0040:   Name: GLIBC_ABI_DT_RELR  Flags: none  Version: 5
              0x0050:   Name: GLIBCXX_3.4.9  Flags: none  Version: 6
              0x0060:   Name: GLIBCXX_3.4.30  Flags: none  Version: 7";
        assert_eq!(
            excess(listing),
            ["libhighs.so.1", "[/opt/lib]", "__isoc23_strtol", "GLIBC_2.29", "GLIBC_ABI_DT_RELR", "GLIBCXX_3.4.30"]
        );
    }
}
