// All the values that a number can take while one input moves through a stretch, by affine arithmetic. A
// number is a constant plus multiples of unknowns that each lie between 0 and 1. The first unknown is the
// input's own. A rounding, or anything else that is not linear, adds one more, so `x - x` stays exactly 0.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "kb/computation.hpp"

namespace hornbook {

class Enclosures : public Rewriter {
 public:
  static constexpr Symbol kAnyValue{0};  // It cannot be enclosed, or may have no value.

  Enclosures() : forms_(1) {}

  Symbol constant(const Number& value);
  Symbol between(const Number& low, const Number& high, const Number& grain = {});  // a multiple of `grain`
  Symbol call(const Function& row, Symbol x, Symbol y);
  Symbol of(Operations expression, const std::function<Symbol(Atom)>& operand);
  std::optional<bool> outcome(Comparator comparator, Symbol x,
                              Symbol y) const;  // if it is the same throughout

  std::vector<std::optional<bool>> have_results;  // for each call in `of` that may have none

  Symbol number(std::int64_t whole) override { return constant(Number(whole)); }
  Symbol apply(Primitive primitive, Symbol x, Symbol y) override;
  // A condition is 1 or 0 if it is the same throughout.
  Symbol compare(Comparator comparator, Symbol x, Symbol y) override {
    return truth(outcome(comparator, x, y));
  }
  Symbol is_whole(Symbol x) override;
  Symbol both(Symbol one, Symbol other) override { return joined(one, other, Number(0)); }
  Symbol either(Symbol one, Symbol other) override { return joined(one, other, Number(1)); }

 private:
  struct Form {
    Number base{};
    std::vector<std::pair<std::uint32_t, Number>> terms{};  // by ascending unknown
    Number low{};
    Number high{};
    Number grain{};  // It is a multiple of this, unless that is 0.

    bool is_constant() const { return low == high; }
  };

  const Form& form(Symbol symbol) const { return forms_[static_cast<std::size_t>(symbol)]; }
  Symbol add(Form made);
  Symbol truth(std::optional<bool> holds) { return holds ? number(*holds ? 1 : 0) : kAnyValue; }
  Symbol joined(Symbol one, Symbol other, const Number& decisive);
  Form unknown(const Number& low, const Number& high);
  static Form scaled(Form x, const Number& factor);
  static Form sum(const Form& x, const Form& y);
  Symbol at_corners(const Function& row, const Form& x, const Form& y);
  Symbol lesser(Symbol x, Symbol y, const Number& sign);
  Symbol rounded(Primitive primitive, Symbol x, const Number& step);

  std::vector<Form> forms_;
  std::uint32_t unknowns_ = 0;
  std::map<std::tuple<Primitive, Symbol, Number>, Symbol> roundings_;
};

}  // namespace hornbook
