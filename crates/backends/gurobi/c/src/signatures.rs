//! Holds our declarations against those of the crate `grb-sys2`, which has other authors. Nothing is called or linked.

/// Takes their function, with anything in the place of each argument, and our type for it.
macro_rules! assert_declared {
    (@inferred $anything:ty) => { _ };
    ($package:ident::$symbol:ident($($argument:ty),*), $ours:ty) => {{
        use $crate::signatures::{plain, type_name_of};
        let theirs = type_name_of(|| $package::$symbol as unsafe extern "C" fn($(assert_declared!(@inferred $argument)),*) -> _);
        assert_eq!(plain(std::any::type_name::<$ours>()), plain(theirs), stringify!($package::$symbol));
    }};
}
pub(crate) use assert_declared;

pub(crate) fn type_name_of<T>(_: impl Fn() -> T) -> &'static str {
    std::any::type_name::<T>()
}

/// Without paths or `unsafe`. The two calling conventions differ only on 32-bit Windows, where Gurobi's is "system".
pub(crate) fn plain(type_name: &str) -> String {
    let words = type_name.split_inclusive(|c: char| !(c.is_alphanumeric() || "_:".contains(c)));
    let names = words.map(|word| word.rsplit("::").next().unwrap_or(word));
    names.collect::<String>().replace("unsafe ", "").replace("\"system\"", "\"C\"")
}

#[test]
fn a_plain_name_keeps_what_matters_to_a_call() {
    type Call = unsafe extern "system" fn(*mut std::ffi::c_void, *const f64, Option<extern "C" fn(u8)>) -> i32;
    let expected = r#"extern "C" fn(*mut c_void, *const f64, Option<extern "C" fn(u8)>) -> i32"#;
    assert_eq!(plain(std::any::type_name::<Call>()), expected);
}
