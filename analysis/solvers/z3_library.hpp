// Z3's C interface, loaded when it is first needed. It is a large library, and most commands never search.
#pragma once

#include <z3.h>

namespace hornbook {

// clang-format off
// NOLINTBEGIN(*-macro-usage, *-macro-parentheses): one list must give both the members and the names to look up
#define HORNBOOK_Z3_FUNCTIONS(F) \
  F(mk_config) F(del_config) F(mk_context) F(del_context) F(set_error_handler) F(get_error_code) F(interrupt) \
  F(mk_bool_sort) F(mk_int_sort) F(mk_real_sort) F(mk_fresh_const) F(mk_numeral) F(mk_true) \
  F(mk_not) F(mk_and) F(mk_or) F(mk_ite) F(mk_eq) F(mk_lt) F(mk_le) F(mk_add) F(mk_sub) F(mk_mul) F(mk_div) \
  F(mk_mod) F(mk_int2real) F(mk_string_symbol) F(mk_params) F(params_inc_ref) F(params_dec_ref) \
  F(params_set_uint) F(params_set_bool) F(mk_solver) F(mk_simple_solver) F(solver_inc_ref) F(solver_dec_ref) \
  F(solver_set_params) F(solver_assert) F(solver_check_assumptions) F(solver_get_model) F(solver_get_statistics) \
  F(stats_inc_ref) F(stats_dec_ref) F(stats_size) F(stats_get_key) F(stats_get_uint_value) \
  F(model_inc_ref) F(model_dec_ref) F(model_eval) F(get_bool_value) F(get_ast_kind) F(get_numeral_string)

struct Z3Library {
#define HORNBOOK_Z3_MEMBER(name) decltype(&Z3_##name) name = nullptr;
  HORNBOOK_Z3_FUNCTIONS(HORNBOOK_Z3_MEMBER)
#undef HORNBOOK_Z3_MEMBER
};
// NOLINTEND(*-macro-usage, *-macro-parentheses)
// clang-format on

const Z3Library* z3_library();  // null where it is not installed

}  // namespace hornbook
