#include "consult/letter/assumptions.hpp"

#include <map>

#include "support/text.hpp"

namespace hornbook {

std::vector<Letter::Paragraph> assumptions_of(const Session& session, std::vector<Atom> assumed,
                                              std::size_t most) {
  constexpr std::size_t kMostToChange = 20;
  const KnowledgeBase& kb = session.kb();
  const Phrases phrases(session);
  const Catalogue& language = phrases.language();
  const bool is_dated = std::erase(assumed, kb.today) != 0;
  std::vector<std::string> clauses;
  std::map<std::string, std::vector<std::string>> questions;  // by the answer that was assumed
  std::vector<std::string> sentences;
  for (const Atom name : assumed.size() > most ? std::vector<Atom>() : assumed) {
    const Value value = session.value(name);
    const std::string own = kb.atoms[name].is_list ? "" : phrases.sentence(name, value);
    if (!is_known(value)) {
      sentences.push_back(
          language.say("assumed.absent", {{"question", quoted(language, phrases.question(name))}}));
    } else if (const std::string clause = as_clause(language, own); !clause.empty()) {
      clauses.push_back(language.say("assumed.clause", {{"sentence", clause}}));
    } else if (own.empty() && !kb.wording(name, &Declaration::question).empty()) {
      const std::string answer = kb.atoms[name].is_list ? language["none"] : phrases.value(name, value);
      questions[answer].push_back(quoted(language, phrases.question(name)));
    } else {
      sentences.push_back(language.say("assumed.other", {{"statement", phrases.statement(name, value)}}));
    }
  }
  for (const auto& [answer, asked] : questions)
    sentences.push_back(language.say("assumed.answer", {{"value", quoted(language, answer)},
                                                        {"question", language.listed(asked, "and", most)}}));
  if (!clauses.empty())
    sentences.insert(sentences.begin(),
                     language.say("assumed.sentence", {{"clauses", language.listed(clauses, "and", most)}}));
  if (assumed.size() > most)
    sentences = {language.say("assumed.many", {{"count", std::to_string(assumed.size())}})};
  std::vector<Letter::Paragraph> paragraphs;
  if (!assumed.empty()) {
    sentences.push_back(language[assumed.size() == 1 ? "assumed.change" : "assumed.change_any"]);
    assumed.resize(std::min(assumed.size(), kMostToChange));
    paragraphs.push_back({joined(sentences, " "), {}, {}, std::move(assumed)});
  }
  if (is_dated)
    paragraphs.push_back(
        {language.say("today", {{"date", phrases.value(kb.today, session.value(kb.today))}})});
  return paragraphs;
}

}  // namespace hornbook
