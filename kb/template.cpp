#include "kb/template.hpp"

#include <algorithm>

namespace hornbook {

bool Filter::passes(Bindings bindings, const std::function<const Value&(std::uint32_t)>& number_of) const {
  if (!identity.empty()) {
    const auto is_same = [&](const Term& other) {
      return constant_of(other, bindings) == constant_of(identity.front(), bindings);
    };
    return std::any_of(identity.begin() + 1, identity.end(), is_same) == wanted;
  }
  const Value result =
      computation
          .evaluate([&](std::uint32_t variable) -> const Value& { return number_of(bindings[variable]); })
          .value;
  return is_known(result) ? std::get<bool>(result) == wanted : divides || !wanted;
}

}  // namespace hornbook
