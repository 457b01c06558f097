#include "dmn/feel.hpp"

#include <utility>

#include "dmn/feel_scanner.hpp"
#include "support/limits.hpp"

namespace hornbook::dmn {
namespace {

template <class... Parts>
Feel made_of(Feel::Kind kind, std::string text, Parts... parts) {
  Feel feel{kind, std::move(text)};
  (feel.parts.push_back(std::move(parts)), ...);
  return feel;
}

// By descent. A bracket may open a range, a list or a part of a sum, and only `..` tells which.
class FeelParser {
  using enum Feel::Kind;

 public:
  FeelParser(std::string_view text, const Names& names) : in_(text, names) {}

  Feel whole(bool are_tests) {
    Feel feel = are_tests ? tests() : expression();
    if (!in_.is_at_end()) in_.refuse("the end");
    return feel;
  }

 private:
  Feel tests() {
    if (in_.is_at_end()) return {Tests};
    if (Scanner ahead = in_; ahead.take("-") && ahead.is_at_end()) return in_ = ahead, Feel{Tests};
    // not(a) and b is one expression.
    if (const Scanner start = in_; in_.take("not") && in_.take("(")) {
      Feel none = list_of_tests("not");
      if (in_.take(")") && in_.is_at_end()) return none;
      in_ = start;
    } else {
      in_ = start;
    }
    return list_of_tests("");
  }

  Feel list_of_tests(std::string how) {
    Feel all{Tests, std::move(how)};
    do all.parts.push_back(expression());
    while (in_.take(","));
    return all;
  }

  std::optional<std::string> take_comparison() {
    for (const char* sign : {"<=", ">=", "!=", "<", ">", "="}) {
      if (in_.take(sign)) return sign;
    }
    return std::nullopt;
  }

  // Each part of a tree counts, since whatever walks it goes as deep.
  void go_deeper() {
    if (++depth_ > kMaxNesting) throw Unfit{"it is nested more than 200 deep"};
  }

  template <class Next>
  Feel chain(std::initializer_list<const char*> signs, Next next) {
    const std::size_t depth = depth_;
    Feel left = next();
    for (const auto* sign = signs.begin(); sign != signs.end();) {
      if (!in_.take(*sign++)) continue;
      go_deeper();
      Feel right = next();
      left = made_of(Feel::Kind::Binary, sign[-1], std::move(left), std::move(right));
      sign = signs.begin();
    }
    depth_ = depth;
    return left;
  }

  Feel expression() {
    return chain({"or"}, [&] { return chain({"and"}, [&] { return comparison(); }); });
  }

  Feel comparison() {
    Feel left = sum();
    if (const std::optional<std::string> sign = take_comparison())
      return made_of(Binary, *sign, std::move(left), sum());
    if (in_.take("between")) {
      Feel low = made_of(Limit, ">=", sum());
      in_.expect("and");
      return made_of(In, "", std::move(left),
                     made_of(Tests, "", made_of(Range, "", std::move(low), made_of(Limit, "<=", sum()))));
    }
    if (!in_.take("in")) return left;
    Feel right = sum();
    return made_of(In, "", std::move(left),
                   right.kind == Tests ? std::move(right) : made_of(Tests, "", std::move(right)));
  }

  Feel sum() {
    return chain({"+", "-"}, [&] {
      return chain({"*", "/"}, [&] { return chain({"**"}, [&] { return factor(); }); });
    });
  }

  Feel factor() {
    const std::size_t depth = depth_;
    go_deeper();
    Feel found = in_.take("-") ? made_of(Negative, "", factor()) : primary();
    for (; with_suffix(found);) go_deeper();
    depth_ = depth;
    return found;
  }

  bool with_suffix(Feel& found) {
    if (!in_.is_at("..") && in_.take(".")) {
      const std::optional<std::string> field = in_.take_name();
      if (!field) in_.refuse("a name");
      found = made_of(Path, *field, std::move(found));
    } else if (in_.take("(")) {
      found = made_of(Call, "", std::move(found));
      for (bool is_first = true; !in_.take(")"); is_first = false) {
        if (!is_first) in_.expect(",");
        const std::optional<std::string> name = in_.take_new_name({":"});
        found.parts.push_back(name && in_.take(":") ? made_of(Entry, *name, expression()) : expression());
      }
    } else if (!is_in_range_ && in_.take("[")) {  // There it ends [1..5[.
      Feel test = expression();
      found = made_of(Filter, "", std::move(found), std::move(test));
      in_.expect("]");
    } else {
      return false;
    }
    return true;
  }

  Feel primary() {
    if (std::optional<std::string> number = in_.take_number()) return {Number, *std::move(number)};
    if (std::optional<std::string> text = in_.take_text()) return {Text, *std::move(text)};
    if (in_.take("@")) return made_of(Call, "", Feel{Name, "@"}, factor_of_text());
    if (const std::optional<std::string> sign = take_comparison()) return made_of(Limit, *sign, sum());
    for (const char* bracket : {"(", "[", "]"}) {
      if (in_.take(bracket)) return bracketed(*bracket);
    }
    if (in_.take("{")) return context();
    const std::optional<std::string> name = in_.take_name();
    if (!name) in_.refuse("a value");
    if (*name == "null") return {};
    if (*name == "true" || *name == "false") return {Boolean, *name};
    if (*name == "if") return conditional();
    if (*name == "for" || *name == "some" || *name == "every") return iteration(*name);
    return *name == "function" ? function() : Feel{Name, *name};
  }

  Feel factor_of_text() {
    std::optional<std::string> text = in_.take_text();
    if (!text) in_.refuse("a text");
    return {Text, *std::move(text)};
  }

  Feel bracketed(char opener) {
    if (opener == '[' && in_.take("]")) return {List};
    const bool was_in_range = std::exchange(is_in_range_, false);
    Feel found = list_of_tests("");
    if (found.parts.size() == 1 && in_.take("..")) {
      is_in_range_ = true;
      Feel high = sum();
      const bool is_closed = in_.take("]");
      if (!is_closed && !in_.take("[")) in_.expect(")");
      found = made_of(Range, "", made_of(Limit, opener == '[' ? ">=" : ">", std::move(found.parts[0])),
                      made_of(Limit, is_closed ? "<=" : "<", std::move(high)));
    } else if (opener == '[') {
      in_.expect("]");
      found.kind = List;
    } else {
      in_.expect(opener == '(' ? ")" : "..");
      if (found.parts.size() == 1) found = Feel(std::move(found.parts[0]));
    }
    is_in_range_ = was_in_range;
    return found;
  }

  Feel context() {
    Feel found{Context};
    for (bool is_first = true; !in_.take("}"); is_first = false) {
      if (!is_first) in_.expect(",");
      std::optional<std::string> key = in_.take_text();
      if (!key) key = in_.take_new_name({":"});
      if (!key) key = in_.take_name();
      if (!key || key->empty()) in_.refuse("a name");
      in_.expect(":");
      found.parts.push_back(made_of(Entry, *key, expression()));
    }
    return found;
  }

  Feel conditional() {
    Feel found = made_of(If, "", expression());
    for (const char* word : {"then", "else"}) {
      in_.expect(word);
      found.parts.push_back(expression());
    }
    return found;
  }

  Feel iteration(const std::string& word) {
    Feel found{Each, word};
    do {
      const std::optional<std::string> name = in_.take_new_name({"in"});
      if (!name) in_.refuse("a name and `in`");
      in_.expect("in");
      Feel source = expression();
      if (in_.take("..")) {
        Feel low = made_of(Limit, ">=", std::move(source));
        source = made_of(Range, "", std::move(low), made_of(Limit, "<=", expression()));
      }
      found.parts.push_back(made_of(Entry, *name, std::move(source)));
    } while (in_.take(","));
    in_.expect(word == "for" ? "return" : "satisfies");
    found.parts.push_back(expression());
    return found;
  }

  Feel function() {
    Feel found{Function};
    in_.expect("(");
    for (bool is_first = true; !in_.take(")"); is_first = false) {
      if (!is_first) in_.expect(",");
      const std::optional<std::string> name = in_.take_new_name({",", ")", ":"});
      if (!name || (in_.take(":") && !in_.take_name())) in_.refuse("a parameter");
      found.parts.push_back({Name, *name});
    }
    found.parts.push_back(expression());
    return found;
  }

  Scanner in_;
  std::size_t depth_ = 0;
  bool is_in_range_ = false;
};

}  // namespace

Feel parse_expression(std::string_view text, const Names& names) {
  return FeelParser(text, names).whole(false);
}
Feel parse_tests(std::string_view text, const Names& names) { return FeelParser(text, names).whole(true); }

}  // namespace hornbook::dmn
