#include "api/open_case.hpp"

#include "consult/questions.hpp"

namespace hornbook {

OpenCase::OpenCase(const Program& program, Facts facts, bool closed_world)
    : program_(program),
      closed_world_(closed_world),
      interview_(program, std::move(facts), closed_world, {}, RunFor::Values) {}

bool OpenCase::change(Edit edit) {
  const bool is_taken = interview_.attempt(edit).has_value();
  refused_ = is_taken ? std::nullopt : std::optional(std::move(edit));
  return is_taken;
}

std::optional<Answer> OpenCase::refusal() const {
  if (refused_) return Answer::of(Refusal{interview_.conflict_of(*refused_)});
  if (interview_.session().consistent()) return std::nullopt;
  return Answer::of(Refusal{find_conflict(interview_.snapshot())});
}

const Changes& OpenCase::changes() {
  static const Changes none;
  return refused_ ? none : interview_.live().changes();
}

Value OpenCase::value(const Target& target) {
  Value value = interview_.live().value(target);
  if (const auto* truth = std::get_if<bool>(&value)) return *truth == target.positive;
  return value;
}

double OpenCase::certainty(const Target& target) {
  if (const Value known = value(target); is_known(known))
    return known == Value(false) || (known != Value(true) && !target.positive) ? -1 : 1;
  const Case state = interview_.snapshot({target.name});
  return state.certainties().of(Literal::of(state.atom_of(target), target.positive));
}

std::optional<OpenCase::Asked> OpenCase::next_question() const {
  const std::optional<Question> next = interview_.question();
  if (!next) return std::nullopt;
  Asked asked{interview_.kb().name(next->input), {interview_, next->input}};
  for (const Question::Purpose& purpose : next->why) asked.why.push_back(purpose_text(interview_, purpose));
  return asked;
}

Prompt OpenCase::prompt_for(const Name& input) const {
  const Case state = interview_.snapshot({input});
  return {Phrases(state.session()), state.kb().find(input)};
}

}  // namespace hornbook
