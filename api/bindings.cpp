#include "api/bindings.hpp"

#include "rules_lang/lint/warnings.hpp"
#include "support/spelling.hpp"

namespace hornbook {

std::vector<std::string> goal_texts(const KnowledgeBase& kb) {
  std::vector<std::string> names;
  for (const Atom goal : kb.goals) names.push_back(kb.text(goal));
  return names;
}

std::vector<std::string> input_texts(const KnowledgeBase& kb) {
  std::vector<std::string> names;
  for (Atom atom{0}; atom < kb.atoms.size(); ++atom) {
    const AtomInfo& info = kb.atoms[atom];
    if (info.is_list || (info.is_public() && info.input)) names.push_back(kb.text(atom));
  }
  return names;
}

std::vector<Diagnostic> warnings_but(const KnowledgeBase& kb, const std::vector<std::string>& allowed) {
  for (const std::string& code : allowed) {
    if (const std::string hint = code_hint(code, kLintCodes); !hint.empty())
      throw InputError({}, "no warning is called `" + code + "`", hint);
  }
  return without_allowed(warnings_of(kb), allowed);
}

std::string name_asked(const OpenCase::Asked& asked) {
  return (asked.name.is_whole_list() ? asked.name.list_alone() : asked.name).text();
}

const char* type_asked(const OpenCase::Asked& asked) {
  switch (asked.prompt.control) {
    case Prompt::Control::YesNo: return "yes/no";
    case Prompt::Control::Choice: return "one of";
    case Prompt::Control::Number: return "number";
    case Prompt::Control::Date: return "date";
    case Prompt::Control::List:
    case Prompt::Control::Several: return "list";
    case Prompt::Control::Text: break;
  }
  return "text";
}

}  // namespace hornbook
