#include "tests/helpers/small_policy.hpp"

namespace hornbook::model {
namespace {

void gather_mutable(Form& form, std::vector<Form*>& out) {
  if (form.what == "<" || form.what == ">=" ||
      form.what.find_first_not_of("-0123456789") == std::string::npos) {
    if (form.what != "-") out.push_back(&form);
  }
  for (Form& part : form.parts) gather_mutable(part, out);
}

}  // namespace

SmallPolicy::SmallPolicy(Dice& dice) : policy(dice) {
  while (text(dice).find('?') != std::string::npos) policy = Policy(dice);
}

SmallPolicy SmallPolicy::mutated(Dice& dice) const {
  SmallPolicy copy = *this;
  std::vector<Form*> forms;
  for (Definition& each : copy.policy.definitions) {
    for (Definition::Link& link : each.links) {
      if (link.condition) gather_mutable(*link.condition, forms);
      gather_mutable(link.result, forms);
    }
  }
  if (forms.empty()) return copy;
  Form& form = *dice.pick(forms);
  form.what = form.parts.empty() ? std::to_string(std::stoi(form.what) + 1) : (form.what == "<" ? "<=" : ">");
  return copy;
}

std::string SmallPolicy::text(Dice& dice) const {
  std::string text = policy.text(dice);
  const auto replace = [&](const std::string& old_words, const std::string& new_words) {
    text.replace(text.find(old_words), old_words.size(), new_words);
  };
  for (const char* line : {"ask member(?p) list\n", "ask npay(?p) number\n", "ask fill(?p)\n"})
    replace(line, "");
  replace("ask n0 whole number\nask n1 number",
          "ask n0 whole number from -1 to 4\nask n1 whole number from -1 to 4");
  return text;
}

std::vector<Household> SmallPolicy::all_cases() {
  std::vector<Household> cases(144);
  for (std::int64_t i = 0; Household & each : cases) {
    each = {{{"n0", i % 6 - 1}, {"n1", i / 6 % 6 - 1}, {"f0", i / 36 % 2}, {"f1", i / 72}},
            std::vector<std::string>()};
    ++i;
  }
  return cases;
}

}  // namespace hornbook::model
