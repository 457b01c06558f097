// Expressions as Z3's terms. They are kept linear wherever a factor can have only a few values.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "analysis/graph/expressions.hpp"
#include "analysis/solvers/z3_library.hpp"

namespace hornbook {

class Z3Terms {
 public:
  Z3Terms(const Z3Library& z3, Z3_context context, const Expressions& graph);

  struct Formula {
    Z3_ast term;
    std::vector<Z3_ast> definitions{};  // of its variables, and of the helpers that it needs
    std::size_t size = 0;
    bool is_linear = true;
    // Else a power or a call stands for any number. No case is lost by that, but one that is found may be
    // none.
    bool is_expressible = true;
  };

  Formula formula(Expr root);
  Z3_ast existing(Expr expr) const;  // null unless a formula has had it

 private:
  // Z3 keeps whole numbers and fractions apart.
  struct Sorted {
    Z3_ast term = nullptr;
    bool is_int = false;
  };
  // A date, with years that start in March, so that a leap day comes last.
  struct Civil {
    Z3_ast months = nullptr;  // since March of the year 0
    Z3_ast year = nullptr;
    Z3_ast month = nullptr;  // March is 0.
    Z3_ast day = nullptr;
    Z3_ast month_length = nullptr;
    Z3_ast days = nullptr;
  };
  using Cases = std::map<Number, std::vector<Z3_ast>>;  // each value, and the conditions that give it
  struct Converted {
    Sorted value{};
    std::vector<Z3_ast> definitions{};
    std::optional<Civil> civil{};
    std::vector<Z3_ast> civil_definitions{};
    std::optional<std::optional<Cases>> cases{};
    bool is_linear = true;
    bool is_expressible = true;
  };

  void convert(std::uint32_t index);
  void add_order_of_roundings(const std::vector<std::uint32_t>& nodes,
                              std::vector<Z3_ast>& definitions) const;
  Sorted variable(Expr expr);
  Sorted any_number();
  Sorted applied_term(const Expressions::Node& node);
  Sorted product(const Expressions::Node& node);
  Sorted rounded(Primitive what, Sorted number, const Number& step);
  Sorted dated(const Expressions::Node& node);
  const Civil& civil(Expr date);
  Civil fresh_civil(std::vector<Z3_ast>& definitions);
  const std::optional<Cases>& cases(Expr expr, int depth = 0);
  std::optional<Cases> find_cases(Expr expr, int depth);

  Sorted value(Expr expr) const { return {existing(expr), converted_[expr.node()].value.is_int}; }
  Sorted numeral(const Number& number) const;
  Z3_ast whole(std::int64_t number) const { return numeral(Number(number)).term; }
  Z3_ast fresh(Z3_sort sort) const { return z3_->mk_fresh_const(context_, "v", sort); }
  Z3_ast all(const std::vector<Z3_ast>& parts) const {
    return z3_->mk_and(context_, size32(parts), parts.data());
  }
  Z3_ast any(const std::vector<Z3_ast>& parts) const {
    return z3_->mk_or(context_, size32(parts), parts.data());
  }
  Z3_ast choose(Z3_ast condition, Z3_ast then, Z3_ast otherwise) const {
    return z3_->mk_ite(context_, condition, then, otherwise);
  }
  Z3_ast real(Sorted number) const {
    return number.is_int ? z3_->mk_int2real(context_, number.term) : number.term;
  }
  Z3_ast floor(Sorted number);
  Z3_ast compared(Comparator what, Sorted left, Sorted right) const;
  Sorted combined(Primitive what, Sorted left, Sorted right) const;
  Sorted chosen(Z3_ast condition, Sorted then, Sorted otherwise) const;
  Z3_ast linear(std::initializer_list<std::pair<std::int64_t, Z3_ast>> terms,
                std::int64_t constant = 0) const;

  const Z3Library* z3_;
  Z3_context context_;
  const Expressions* graph_;
  Z3_sort int_;
  Z3_sort real_;
  std::vector<Converted> converted_;
  Converted* current_ = nullptr;
};

}  // namespace hornbook
