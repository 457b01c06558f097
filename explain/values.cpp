#include "explain/values.hpp"

#include "explain/claims.hpp"
#include "explain/undefined.hpp"
#include "explain/wording.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kWidest = 40;  // One long name must not push every line out.

std::string padded(const std::string& text, std::size_t width) {
  const std::size_t own = is_ascii(text) ? text.size() : display_width(text);
  return text + std::string(std::max(width, own) - own + 2, ' ');
}

}  // namespace

std::string shown_value(const Case& subject, Atom name) {
  const Session& session = subject.session();
  if (session.has_no_value(name)) return "none";
  return subject.kb().shown(name, session.value(name)) +
         (session.origin(name).cause == Cause::Assumed ? " (assumed)" : "");
}

void write_values_text(const Case& subject, std::span<const Atom> names, std::ostream& out) {
  const KnowledgeBase& kb = subject.kb();
  std::size_t name_width = 0;
  std::size_t value_width = 0;
  for (const Atom name : names.first(std::min<std::size_t>(names.size(), 1000))) {
    name_width = std::max(name_width, std::min(kWidest, display_width(kb.text(name))));
    value_width = std::max(value_width, std::min(kWidest, display_width(shown_value(subject, name))));
  }
  for (const Atom name : names) {
    const std::string value = printable(shown_value(subject, name));
    const std::string means = meaning_now(subject.session(), name, subject.session().truth(name));
    out << padded(printable(kb.text(name)), name_width)
        << (means.empty() ? value : padded(value, value_width) + printable(means)) << '\n';
    for (const Atom atom : subject.certainties().ranked(name)) {
      out << "  certainty " << rounded_certainty(subject.certainties().of(Literal::of(atom))) << "  "
          << printable(kb.text(atom)) << '\n';
    }
    if (const std::string advice = advice_now(subject.session(), name); !advice.empty())
      out << "  Advice: " << printable(advice) << '\n';
  }
  for (const std::string& note : notes_on(subject.session(), names)) out << printable(note) << '\n';
}

}  // namespace hornbook
