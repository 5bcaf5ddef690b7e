//! The contract that every backend must meet. [`contract_tests!`](crate::contract_tests) makes a test of each case.

mod answers;
mod fronts;
mod habits;
mod limits;
mod spaces;

pub use answers::*;
pub use fronts::*;
pub use habits::*;
pub use limits::*;
pub use spaces::*;

/// Runs the contract on a backend. Attributes after it, such as `#[ignore]`, go on every test.
#[macro_export]
macro_rules! contract_tests {
    (backend: $backend:expr $(, #[$attribute:meta])*) => {
        $crate::contract_tests!(@cases { $(#[$attribute])* } $backend;
            it_has_a_version
            linear_programs_stay_right_through_changes
            integer_programs_stay_right_through_changes
            a_zero_in_a_row_changes_nothing
            an_exclusive_pair_needs_no_bound
            the_gap_is_zero
            wrong_hints_never_give_a_wrong_optimum
            a_wrong_option_is_named
            a_size_limit_is_never_infeasibility
            a_time_limit_is_for_one_solve
            a_hard_solve_stops
            a_rough_solve_gives_a_true_bound
            oracles_work_on_any_thread
            every_algorithm_finds_exact_fronts
            big_m_rows_give_exact_fronts
            near_misses_give_exact_fronts
            practitioners_habits_give_right_answers
            discrete_fronts_and_their_best_points_are_exact
            extreme_points_are_exact
            mixed_fronts_of_three_objectives_are_exact
            curved_fronts_are_met_within_epsilon
            quadratic_integer_models_have_their_exact_vertices
        );
    };
    (@cases $attributes:tt $backend:expr; $($case:ident)*) => { $($crate::contract_tests!(@case $attributes $backend; $case);)* };
    (@case { $(#[$attribute:meta])* } $backend:expr; $case:ident) => {
        #[test]
        $(#[$attribute])*
        fn $case() {
            $crate::contract::$case(&$backend);
        }
    };
}
