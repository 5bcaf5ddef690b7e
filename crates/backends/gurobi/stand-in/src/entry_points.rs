//! The C functions. Each trusts its caller to pass what Gurobi's manual asks for.
#![allow(non_snake_case, clippy::too_many_arguments, reason = "the manual gives the names and the arguments")]
#![allow(unsafe_op_in_unsafe_fn, reason = "each body rests on that one condition")]

use std::ffi::{CStr, c_char, c_int, c_void};
use std::ptr::null_mut;
use std::sync::Arc;

use nondom_core::{Interrupt, Product, Variable};

use crate::environment::{Environment, Kind};
use crate::program::{Column, Program, Row, bound};
use crate::{Refusal, version};

type Text = *const c_char;
type Indices = *const c_int;
type Numbers = *const f64;
type Callback = unsafe extern "system" fn(*mut Handle, *mut c_void, c_int, *mut c_void) -> c_int;

#[derive(Default)]
struct Handle {
    program: Program,
    callback: Option<(Callback, *mut c_void)>,
    stop: Interrupt,
}

unsafe fn text<'a>(text: Text) -> &'a str {
    CStr::from_ptr(text).to_str().unwrap()
}

unsafe fn list<'a, T>(first: *const T, count: c_int) -> &'a [T] {
    if count == 0 { &[] } else { std::slice::from_raw_parts(first, count as usize) }
}

unsafe fn terms(count: c_int, columns: Indices, values: Numbers) -> Vec<(usize, f64)> {
    list(columns, count).iter().zip(list(values, count)).map(|(&column, &value)| (column as usize, value)).collect()
}

unsafe fn products(count: c_int, firsts: Indices, seconds: Indices, values: Numbers) -> Vec<Product> {
    list(firsts, count)
        .iter()
        .zip(terms(count, seconds, values))
        .map(|(&a, (b, value))| (a as usize, b, value))
        .collect()
}

unsafe fn attempt(model: *mut Handle, work: impl FnOnce(&mut Program) -> Result<(), Refusal>) -> c_int {
    let program = &mut (*model).program;
    let result = work(program);
    program.environment.code(result)
}

unsafe fn change(model: *mut Handle, work: impl FnOnce(&mut Program)) -> c_int {
    work(&mut (*model).program);
    0
}

unsafe fn set_parameter(environment: *mut Environment, name: Text, kind: Kind, value: f64) -> c_int {
    let result = (*environment).set(text(name), kind, value);
    (*environment).code(result)
}

macro_rules! exported {
    ($(fn $name:ident($($argument:tt: $kind:ty),* $(,)?) $(-> $result:ty)? $body:block)*) => {
        $(#[unsafe(no_mangle)] unsafe extern "system" fn $name($($argument: $kind),*) $(-> $result)? $body)*
    };
}

exported! {
    fn GRBversion(major: *mut c_int, minor: *mut c_int, patch: *mut c_int) {
        (*major, *minor, *patch) = (version(), 0, 0);
    }

    fn GRBemptyenv(environment: *mut *mut Environment) -> c_int {
        assert!(version() < 12, "12.0.0 does not export it");
        *environment = Box::into_raw(Box::default());
        0
    }

    fn GRBemptyenvinternal(environment: *mut *mut Environment, major: c_int, _: c_int, _: c_int) -> c_int {
        assert!(major == version() && major >= 12);
        *environment = Box::into_raw(Box::default());
        0
    }

    fn GRBstartenv(environment: *mut Environment) -> c_int {
        let result = (*environment).start();
        (*environment).code(result)
    }

    fn GRBfreeenv(environment: *mut Environment) {
        let seat = Box::from_raw(environment).seat;
        assert!(seat.is_none_or(|seat| Arc::strong_count(&seat) == 1), "an environment was freed before its models");
    }

    fn GRBgetenv(model: *mut Handle) -> *mut Environment {
        &raw mut (*model).program.environment
    }

    fn GRBgeterrormsg(environment: *mut Environment) -> Text {
        (*environment).message.as_ptr()
    }

    fn GRBsetintparam(environment: *mut Environment, name: Text, value: c_int) -> c_int {
        set_parameter(environment, name, Kind::Integer, value.into())
    }

    fn GRBgetintparam(_: *mut Environment, name: Text, value: *mut c_int) -> c_int {
        assert!(text(name) == "UpdateMode", "grb asks for no other");
        *value = 1;
        0
    }

    fn GRBsetdblparam(environment: *mut Environment, name: Text, value: f64) -> c_int {
        set_parameter(environment, name, Kind::Number, value)
    }

    fn GRBsetstrparam(environment: *mut Environment, name: Text, _: Text) -> c_int {
        set_parameter(environment, name, Kind::Text, 0.0)
    }

    fn GRBnewmodel(
        environment: *mut Environment, model: *mut *mut Handle, _: Text, columns: c_int,
        _: Numbers, _: Numbers, _: Numbers, _: Text, _: *const Text,
    ) -> c_int {
        assert!(columns == 0 && (*environment).seat.is_some());
        *model = Box::into_raw(Box::default());
        change(*model, |program| program.environment = (*environment).clone())
    }

    fn GRBfreemodel(model: *mut Handle) -> c_int {
        drop(Box::from_raw(model));
        0
    }

    fn GRBupdatemodel(model: *mut Handle) -> c_int {
        change(model, Program::update)
    }

    fn GRBreset(model: *mut Handle, _: c_int) -> c_int {
        change(model, |program| program.result = None)
    }

    fn GRBaddvar(
        model: *mut Handle, count: c_int, _: Indices, _: Numbers, cost: f64, lower: f64, upper: f64, kind: c_char, _: Text,
    ) -> c_int {
        assert!(count == 0 && b"CI".contains(&(kind as u8)));
        let mut column = Column { variable: Variable::continuous("", bound(lower), bound(upper)), cost, start: 1e101 };
        column.variable.integer = kind as u8 == b'I';
        change(model, |program| program.pending.columns.push(column))
    }

    fn GRBaddconstr(
        model: *mut Handle, count: c_int, columns: Indices, values: Numbers, sense: c_char, side: f64, _: Text,
    ) -> c_int {
        let mut row = Row { terms: terms(count, columns, values), products: Vec::new(), sense: sense as u8, side };
        row.terms.retain(|term| term.1 != 0.0);
        change(model, |program| program.pending.rows.push(row))
    }

    fn GRBaddqconstr(
        model: *mut Handle, count: c_int, columns: Indices, values: Numbers,
        pairs: c_int, firsts: Indices, seconds: Indices, factors: Numbers, sense: c_char, side: f64, _: Text,
    ) -> c_int {
        let (terms, products) = (terms(count, columns, values), products(pairs, firsts, seconds, factors));
        change(model, |program| program.pending.quadratic_rows.push(Row { terms, products, sense: sense as u8, side }))
    }

    fn GRBaddqpterms(model: *mut Handle, count: c_int, firsts: Indices, seconds: Indices, factors: Numbers) -> c_int {
        change(model, |program| program.pending.products.extend(products(count, firsts, seconds, factors)))
    }

    fn GRBaddsos(
        model: *mut Handle, sets: c_int, count: c_int, kinds: Indices, starts: Indices, columns: Indices, weights: Numbers,
    ) -> c_int {
        assert!(list(kinds, sets) == [1] && list(starts, sets) == [0] && list(weights, count).is_sorted_by(|a, b| a < b));
        change(model, |program| program.pending.sets.push(list(columns, count).iter().map(|&own| own as usize).collect()))
    }

    fn GRBdelsos(model: *mut Handle, count: c_int, sets: Indices) -> c_int {
        change(model, |program| {
            assert!(list(sets, count).iter().copied().eq(0..program.pending.sets.len() as c_int));
            program.pending.sets.clear();
        })
    }

    fn GRBdelq(model: *mut Handle) -> c_int {
        change(model, |program| program.pending.products.clear())
    }

    fn GRBdelconstrs(model: *mut Handle, count: c_int, rows: Indices) -> c_int {
        change(model, |program| program.removed_rows.extend(list(rows, count).iter().map(|&row| row as usize)))
    }

    fn GRBsetdblattrlist(model: *mut Handle, name: Text, count: c_int, places: Indices, values: Numbers) -> c_int {
        let mut pairs = terms(count, places, values).into_iter();
        attempt(model, |program| pairs.try_for_each(|(index, value)| program.set(text(name), index, value)))
    }

    fn GRBsetcharattrlist(model: *mut Handle, name: Text, count: c_int, places: Indices, letters: Text) -> c_int {
        let codes: Vec<f64> = list(letters, count).iter().map(|&letter| letter.into()).collect();
        GRBsetdblattrlist(model, name, count, places, codes.as_ptr())
    }

    fn GRBgetintattr(model: *mut Handle, name: Text, value: *mut c_int) -> c_int {
        attempt(model, |program| program.get(text(name)).map(|own| *value = own as c_int))
    }

    fn GRBgetdblattr(model: *mut Handle, name: Text, value: *mut f64) -> c_int {
        attempt(model, |program| program.get(text(name)).map(|own| *value = own))
    }

    fn GRBgetdblattrarray(model: *mut Handle, name: Text, first: c_int, count: c_int, values: *mut f64) -> c_int {
        attempt(model, |program| {
            let own = program.get_all(text(name))?.get(first as usize..(first + count) as usize);
            values.copy_from(own.ok_or((10006, "Index out of range".into()))?.as_ptr(), count as usize);
            Ok(())
        })
    }

    fn GRBgetdblattrlist(model: *mut Handle, name: Text, count: c_int, places: Indices, values: *mut f64) -> c_int {
        let mut codes = (0..).zip(list(places, count)).map(|(at, &place)| GRBgetdblattrarray(model, name, place, 1, values.add(at)));
        codes.find(|&code| code != 0).unwrap_or(0)
    }

    fn GRBsetcallbackfunc(model: *mut Handle, callback: Option<Callback>, data: *mut c_void) -> c_int {
        (*model).callback = callback.map(|callback| (callback, data));
        0
    }

    fn GRBoptimize(model: *mut Handle) -> c_int {
        (*model).program.update();
        (*model).stop = Interrupt::default();
        let call_back = || (*model).callback.iter().for_each(|&(callback, data)| _ = callback(model, null_mut(), 0, data));
        let result = (*model).program.solve(&(*model).stop, call_back);
        attempt(model, |program| result.map(|result| program.result = Some(result)))
    }

    fn GRBterminate(model: *mut Handle) {
        (*model).stop.raise();
    }
}
