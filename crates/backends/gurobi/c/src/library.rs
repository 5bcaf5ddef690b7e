//! The entry points of Gurobi's C library, as its reference manual states them. They are the same in versions 11 to 14,
//! but for the one that makes an environment.

use std::collections::BTreeMap;
use std::ffi::{c_char, c_int, c_void};
use std::path::{Path, PathBuf};

use nondom_core::oracle::OracleError;
use parking_lot::Mutex;

/// Gurobi's own types, of which only pointers are seen.
#[repr(C)]
pub(crate) struct GRBenv([u8; 0]);
#[repr(C)]
pub(crate) struct GRBmodel([u8; 0]);

pub(crate) type Env = *mut GRBenv;
pub(crate) type Model = *mut GRBmodel;
pub(crate) type Data = *mut c_void;
type Text = *const c_char;
type Indices = *const c_int;
type Numbers = *const f64;
type Callback = unsafe extern "system" fn(Model, Data, c_int, Data) -> c_int;
type Version = unsafe extern "system" fn(*mut c_int, *mut c_int, *mut c_int);
type PlainEmpty = unsafe extern "system" fn(*mut Env) -> c_int;
type VersionedEmpty = unsafe extern "system" fn(*mut Env, c_int, c_int, c_int) -> c_int;

const OLDEST: c_int = 11;

pub(crate) enum EmptyEnvironment {
    Plain(PlainEmpty),
    /// From version 12 on, `GRBemptyenv` is a macro that passes the header's version.
    Versioned(VersionedEmpty),
}

macro_rules! entry_points {
    ($($field:ident = $symbol:ident($($argument:ty),*) $(-> $result:ty)?;)*) => {
        pub(crate) struct Library {
            pub version: [c_int; 3],
            pub empty_environment: EmptyEnvironment,
            $(pub $field: unsafe extern "system" fn($($argument),*) $(-> $result)?,)*
        }

        impl Library {
            /// # Safety
            /// The file is Gurobi's library, and is never unloaded.
            unsafe fn resolve(file: &libloading::Library) -> Result<Self, libloading::Error> {
                let [mut major, mut minor, mut patch] = [0; 3];
                // SAFETY: each symbol has the type that the manual gives it.
                unsafe {
                    file.get::<Version>(b"GRBversion")?(&raw mut major, &raw mut minor, &raw mut patch);
                    let empty_environment = if major < 12 {
                        EmptyEnvironment::Plain(*file.get(b"GRBemptyenv")?)
                    } else {
                        EmptyEnvironment::Versioned(*file.get(b"GRBemptyenvinternal")?)
                    };
                    let version = [major, minor, patch];
                    Ok(Self { version, empty_environment, $($field: *file.get(stringify!($symbol).as_bytes())?),* })
                }
            }
        }

        #[cfg(test)]
        #[test]
        fn every_entry_point_has_the_signature_that_grb_sys_gives_it() {
            use crate::signatures::assert_declared;
            $(assert_declared!(grb_sys_12::$symbol($($argument),*), unsafe extern "system" fn($($argument),*) $(-> $result)?);)*
            $(assert_declared!(grb_sys_10::$symbol($($argument),*), unsafe extern "system" fn($($argument),*) $(-> $result)?);)*
            assert_declared!(grb_sys_12::GRBversion(_, _, _), Version);
            assert_declared!(grb_sys_12::GRBemptyenvinternal(_, _, _, _), VersionedEmpty);
            assert_declared!(grb_sys_10::GRBemptyenv(_), PlainEmpty);
        }
    };
}

entry_points! {
    start_environment = GRBstartenv(Env) -> c_int;
    free_environment = GRBfreeenv(Env);
    environment_of = GRBgetenv(Model) -> Env;
    error_message = GRBgeterrormsg(Env) -> Text;
    set_integer_parameter = GRBsetintparam(Env, Text, c_int) -> c_int;
    set_number_parameter = GRBsetdblparam(Env, Text, f64) -> c_int;
    set_text_parameter = GRBsetstrparam(Env, Text, Text) -> c_int;
    new_model = GRBnewmodel(Env, *mut Model, Text, c_int, Numbers, Numbers, Numbers, Text, *const Text) -> c_int;
    free_model = GRBfreemodel(Model) -> c_int;
    update = GRBupdatemodel(Model) -> c_int;
    reset = GRBreset(Model, c_int) -> c_int;
    add_column = GRBaddvar(Model, c_int, Indices, Numbers, f64, f64, f64, c_char, Text) -> c_int;
    add_row = GRBaddconstr(Model, c_int, Indices, Numbers, c_char, f64, Text) -> c_int;
    add_quadratic_row =
        GRBaddqconstr(Model, c_int, Indices, Numbers, c_int, Indices, Indices, Numbers, c_char, f64, Text) -> c_int;
    add_products = GRBaddqpterms(Model, c_int, Indices, Indices, Numbers) -> c_int;
    add_sets = GRBaddsos(Model, c_int, c_int, Indices, Indices, Indices, Numbers) -> c_int;
    remove_sets = GRBdelsos(Model, c_int, Indices) -> c_int;
    remove_products = GRBdelq(Model) -> c_int;
    remove_rows = GRBdelconstrs(Model, c_int, Indices) -> c_int;
    set_numbers = GRBsetdblattrlist(Model, Text, c_int, Indices, Numbers) -> c_int;
    set_letters = GRBsetcharattrlist(Model, Text, c_int, Indices, Text) -> c_int;
    get_integer = GRBgetintattr(Model, Text, *mut c_int) -> c_int;
    get_number = GRBgetdblattr(Model, Text, *mut f64) -> c_int;
    get_numbers = GRBgetdblattrarray(Model, Text, c_int, c_int, *mut f64) -> c_int;
    set_callback = GRBsetcallbackfunc(Model, Option<Callback>, Data) -> c_int;
    optimize = GRBoptimize(Model) -> c_int;
    terminate = GRBterminate(Model);
}

impl Library {
    /// The one in this file, or else the one that is installed. It stays loaded: a start may outlive its backend.
    pub fn get(path: Option<&Path>) -> Result<&'static Self, OracleError> {
        static LOADED: Mutex<BTreeMap<PathBuf, &Library>> = Mutex::new(BTreeMap::new());
        let path = path.map_or_else(crate::search::find, |path| Ok(path.into())).map_err(OracleError::Unavailable)?;
        let mut loaded = LOADED.lock();
        if let Some(library) = loaded.get(&path) {
            return Ok(library);
        }
        let unusable = |cause: String| OracleError::Unavailable(format!("cannot use {}: {cause}", path.display()));
        // SAFETY: the user has installed this file as Gurobi's library, and it is leaked.
        let library = unsafe { libloading::Library::new(&path).and_then(|file| Self::resolve(Box::leak(file.into()))) };
        let library = library.map_err(|error| unusable(error.to_string()))?;
        if library.version[0] < OLDEST {
            return Err(unusable(format!(
                "it is of Gurobi {}, and nondom needs {OLDEST} or later",
                library.version[0]
            )));
        }
        Ok(*loaded.entry(path).or_insert(Box::leak(library.into())))
    }
}
