// The names and values of a case in the author's words, or in plain ones where the author gave none.
#pragma once

#include <string>

#include "engine/session.hpp"
#include "explain/figures.hpp"
#include "support/messages/catalogue.hpp"

namespace hornbook {

// A text that the author may have written in Markdown.
struct Prose {
  std::string text{};  // its words, on one line
  Markup markup{};     // empty for a plain text

  bool empty() const { return text.empty(); }
};

class Phrases {
 public:
  explicit Phrases(const Session& session) : Phrases(session, session.kb()) {}
  // Atoms are those of `kb`. The values for `{name}` are those of the session, which may have other
  // instances.
  Phrases(const Session& session, const KnowledgeBase& kb) : session_(&session), kb_(&kb) {}
  explicit Phrases(const KnowledgeBase& kb) : kb_(&kb) {}  // With no case, `{name}` stays as typed.

  const KnowledgeBase& kb() const { return *kb_; }
  const Catalogue& language() const { return kb_->catalogue(); }

  // The author's words, filled in. Each is empty where there are none.
  std::string filled(const Wording& wording) const { return prose(wording).text; }
  std::string part(Atom name, Vocabulary::Part part) const { return filled(kb_->wording(name, part)); }
  std::string sentence(Atom name, const Value& value) const;  // that is true when the name has this value
  Prose prose(const Wording& written) const;
  Prose advice(Atom name, const Value& value) const;
  Prose because(ClauseId clause) const;

  // £20,000, 31 December 2024, or a choice's label
  std::string value(Atom name, const Value& value, std::size_t places = kUsualPlaces) const;
  std::string amount(const Value& value, const std::string& unit, std::size_t places) const;
  std::size_t places_for(Atom name) const;  // What was typed is never rounded.
  std::string members(Atom list, bool in_sentence = true) const;
  std::string member(const std::string& constant) const;  // an argument, as a figure if it is one
  std::string heading(Atom name) const;                   // Earned income
  std::string noun(Atom name) const;                      // the same inside a sentence
  std::string question(Atom input) const;
  std::string stated(Atom name, const std::string& value) const;  // Age: 50.

  // A true sentence, whatever the author gave. False says of an attribute that it has no value.
  std::string statement(Atom name, const Value& value) const;

 private:
  std::optional<std::string> filling(const Name& name) const;
  std::string plain_name(Atom name) const;
  std::string own_heading(Atom name) const;
  std::string truth_statement(Atom name, bool truth) const;

  const Session* session_ = nullptr;
  const KnowledgeBase* kb_;
};

std::string spaced(std::string word);         // with a blank for each `_`
std::string with_stop(std::string sentence);  // unless it ends in a mark of its own
std::string without_stop(std::string sentence);
// For use after "that" or "whether". Empty when it may be a mere label, such as "Problem with the battery".
std::string as_clause(const Catalogue& language, const std::string& sentence);
std::string denial(const Catalogue& language, const std::string& sentence);
std::string with_certainty(const Catalogue& language, const std::string& claim, double certainty);
std::string uncertain_statement(const Phrases& phrases, Atom name, const Value& value, double certainty);
std::string quoted(const Catalogue& language, const std::string& text);

}  // namespace hornbook
