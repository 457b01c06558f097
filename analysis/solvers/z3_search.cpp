#include "analysis/solvers/z3_search.hpp"

#include <algorithm>
#include "analysis/solvers/z3_terms.hpp"
#include "support/platform/system.hpp"

namespace hornbook {
namespace {

constexpr std::int64_t kMostStepsAtOnce = 30'000'000;
constexpr std::int64_t kNonlinearWeight = 20;  // Such steps take far longer.
constexpr std::int64_t kFirstSlice = 50'000;
constexpr std::int64_t kLongSlice = 500'000;
constexpr std::int64_t kStepsToStart = 300;
// Z3 does not count every kind of work, so this stands behind the budget.
constexpr std::int64_t kMostMilliseconds = 60'000;

}  // namespace

struct Z3Search::Context {
  Context(const Z3Library& library, const Expressions& graph)
      : z3(library), context(new_context(library)), terms(library, context, graph) {}
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;
  ~Context() {
    drop_solver();
    z3.del_context(context);
  }

  static Z3_context new_context(const Z3Library& library) {
    Z3_config config = library.mk_config();
    Z3_context made = library.mk_context(config);
    library.del_config(config);
    library.set_error_handler(made, nullptr);  // The usual one ends the process.
    return made;
  }

  void drop_solver() {
    if (solver != nullptr) z3.solver_dec_ref(context, std::exchange(solver, nullptr));
  }

  // The simple solver starts sooner and takes more as it goes. The other knows more about products.
  void start(Expr condition, const Z3Terms::Formula& formula, bool is_linear) {
    drop_solver();
    solver = is_linear ? z3.mk_simple_solver(context) : z3.mk_solver(context);
    z3.solver_inc_ref(context, solver);
    asserted = is_linear ? condition : kFalse;
    limit = 0;
    add(formula, formula.term);
  }

  void add(const Z3Terms::Formula& formula, Z3_ast term) {
    const auto require = [&](Z3_ast each) {
      z3.solver_assert(context, solver, each);
      has_failed = has_failed || z3.get_error_code(context) != Z3_OK;
    };
    std::ranges::for_each(formula.definitions, require);
    require(term);
  }

  void set_limit(std::int64_t steps, unsigned attempt, Deadline deadline) {
    if (limit == steps && deadline == Deadline::max()) return;
    const auto left =
        std::chrono::ceil<std::chrono::milliseconds>(deadline - std::chrono::steady_clock::now());
    const auto milliseconds =
        static_cast<unsigned>(std::clamp<std::int64_t>(left.count(), 1, kMostMilliseconds));
    limit = steps;
    Z3_params params = z3.mk_params(context);
    z3.params_inc_ref(context, params);
    z3.params_set_uint(context, params, z3.mk_string_symbol(context, "rlimit"), static_cast<unsigned>(steps));
    z3.params_set_uint(context, params, z3.mk_string_symbol(context, "timeout"), milliseconds);
    z3.params_set_uint(context, params, z3.mk_string_symbol(context, "random_seed"), attempt);
    // Its cuts make huge numbers. Branching alone is mostly faster, but cannot end every search.
    if (asserted != kFalse)
      z3.params_set_uint(context, params, z3.mk_string_symbol(context, "arith.branch_cut_ratio"),
                         attempt % 4 == 3 ? 2 : 1'000'000);
    z3.params_set_bool(context, params, z3.mk_string_symbol(context, "ctrl_c"), false);
    // The older of its two simplex solvers. The newer gets lost in the calendar, and does not count its steps
    // there.
    if (asserted != kFalse)
      z3.params_set_uint(context, params, z3.mk_string_symbol(context, "arith.solver"), 2);
    z3.solver_set_params(context, solver, params);
    z3.params_dec_ref(context, params);
  }

  unsigned steps_since() {
    const unsigned before = counted;
    Z3_stats stats = z3.solver_get_statistics(context, solver);
    z3.stats_inc_ref(context, stats);
    for (unsigned i = 0; i < z3.stats_size(context, stats); ++i) {
      if (std::string_view(z3.stats_get_key(context, stats, i)) == "rlimit count")
        counted = z3.stats_get_uint_value(context, stats, i);
    }
    z3.stats_dec_ref(context, stats);
    return counted - before;
  }

  // False if one is irrational, or has too many digits.
  bool read(const Expressions& graph, const std::vector<std::uint32_t>& nodes,
            std::map<Expr, Number>& values) const {
    Z3_model model = z3.solver_get_model(context, solver);
    if (model == nullptr) return false;
    z3.model_inc_ref(context, model);
    bool is_read = true;
    for (const std::uint32_t index : nodes) {
      const Expressions::Kind kind =
          graph.node(index).is_fixpoint() ? Expressions::Kind::Flag : graph.node(index).kind;
      if (kind != Expressions::Kind::Flag && kind != Expressions::Kind::Variable) continue;
      Z3_ast value = nullptr;
      is_read = is_read && z3.model_eval(context, model, terms.existing({2 * index}), true, &value) &&
                (kind == Expressions::Kind::Flag || z3.get_ast_kind(context, value) == Z3_NUMERAL_AST);
      if (!is_read) break;
      if (kind == Expressions::Kind::Flag) {
        values[{2 * index}] = Number(z3.get_bool_value(context, value) == Z3_L_TRUE ? 1 : 0);
        continue;
      }
      const std::string text = z3.get_numeral_string(context, value);
      const std::size_t bar = std::min(text.find('/'), text.size());
      const auto numerator = Number::parse(text.substr(0, bar), Number::kWrittenDigits);
      const auto denominator =
          Number::parse(bar == text.size() ? "1" : text.substr(bar + 1), Number::kWrittenDigits);
      is_read = numerator && denominator;
      if (numerator && denominator) values[{2 * index}] = *numerator / *denominator;
    }
    z3.model_dec_ref(context, model);
    return is_read;
  }

  const Z3Library& z3;
  Z3_context context;
  Z3Terms terms;
  Z3_solver solver = nullptr;
  Expr asserted = kFalse;
  std::int64_t limit = 0;
  unsigned counted = 0;
  bool has_failed = false;  // It refused a term, so what it finds may break a condition.
};

Z3Search::Z3Search(const Expressions& graph, Budget& budget) : graph_(&graph), budget_(&budget) {}
Z3Search::~Z3Search() = default;

Outcome Z3Search::undecided(std::string why) {
  obstacle = std::move(why);
  return Outcome::Undecided;
}

Outcome Z3Search::find(Expr condition, Expr also, const std::vector<std::uint32_t>& cone,
                       std::map<Expr, Number>& values) {
  if (!budget_->spend(kStepsToStart)) return undecided(budget_->why_spent());
  if (kIsWebAssembly)
    return undecided("a search with arithmetic needs Z3, which only the native program has");
  if (z3_library() == nullptr) return undecided("a search with arithmetic needs Z3; install libz3-4");
  if (!context_) context_ = std::make_unique<Context>(*z3_library(), *graph_);
  Context& b = *context_;
  const Z3Terms::Formula lasting = b.terms.formula(condition);
  const Z3Terms::Formula passing = b.terms.formula(also);

  const bool is_linear = was_linear = lasting.is_linear && passing.is_linear;
  if (!is_linear && cone.size() > kLargeCone)
    return undecided("no trial found a case, and there are too many products for a proof");
  const std::int64_t weight = is_linear ? 1 : kNonlinearWeight;
  std::int64_t allowed = std::min(budget_->steps, std::max(kMostStepsAtOnce, budget_->steps / 20));
  if (cone.size() > 2 * kLargeCone) allowed = budget_->share();
  Z3_ast guard = nullptr;
  Z3_lbool result = Z3_L_UNDEF;
  // A search among whole numbers either ends soon or strays for good, so several short ones beat a long one.
  std::int64_t slice =
      is_linear ? kFirstSlice + kStepsToStart * static_cast<std::int64_t>(lasting.size + passing.size)
                : allowed;
  for (unsigned attempt = 0; result == Z3_L_UNDEF && allowed > 0 && !budget_->is_overdue();
       ++attempt, allowed -= slice, slice += slice / 4) {
    if (b.solver == nullptr || b.asserted != condition || !is_linear || attempt != 0)
      b.start(condition, lasting, is_linear);
    guard = is_linear ? b.z3.mk_fresh_const(b.context, "guard", b.z3.mk_bool_sort(b.context))
                      : b.z3.mk_true(b.context);
    b.add(passing, b.z3.mk_ite(b.context, guard, passing.term, b.z3.mk_true(b.context)));
    b.set_limit(std::min(slice, allowed) / weight + 1, attempt, budget_->deadline);
    const auto search = [&] {
      result = b.z3.solver_check_assumptions(b.context, b.solver, is_linear ? 1 : 0, &guard);
    };
    slice < kLongSlice ? search()
                       : run_interruptibly(
                             search, [&] { b.z3.interrupt(b.context); });
    stop_if_interrupted();
    budget_->spend(static_cast<std::size_t>(weight) * b.steps_since() + lasting.size + passing.size);
  }
  if (result == Z3_L_UNDEF) {
    b.drop_solver();
    return undecided(is_linear || budget_->is_overdue()
                         ? budget_->why_spent()
                         : "the solver could not settle a product or quotient of two inputs");
  }
  const bool is_read = result == Z3_L_TRUE && b.read(*graph_, cone, values);
  if (is_linear) b.z3.solver_assert(b.context, b.solver, b.z3.mk_not(b.context, guard));
  if (result == Z3_L_FALSE) return Outcome::None;
  if (!is_read) return undecided("the only case found has a number that is no fraction");
  was_exact = !context_->has_failed && lasting.is_expressible && passing.is_expressible;
  return Outcome::Found;
}

}  // namespace hornbook
