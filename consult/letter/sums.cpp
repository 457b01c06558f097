#include "consult/letter/sums.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>
#include <unordered_set>

#include "consult/letter/basis.hpp"
#include "consult/letter/totals.hpp"
#include "consult/letter/worked_expression.hpp"
#include "support/sorting.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kManyParts = 6;
constexpr std::size_t kMostSums = 2000;
constexpr std::size_t kMostBriefSums = 150;
constexpr std::size_t kLongestExpression = 16;  // in operations, with the steps that are folded into it

// A step is *folded* into those that use it when it is hidden, or has no wording in a brief working.
class Worksheet {
 public:
  enum class Length : std::uint8_t { Full, Usual, Brief };

  Worksheet(const Proof& proof, const Session& whole, const std::vector<Weight>& weights, Length length)
      : proof_(&proof),
        whole_(&whole),
        kb_(&whole.kb()),
        phrases_(whole),
        weights_(&weights),
        length_(length),
        sum_of_(weights.size(), kNone) {
    for (std::uint32_t place = 0; place < weights.size(); ++place) {
      if (is_worked_out(weights[place])) places_[name_of(weights[place])] = place;
    }
  }

  bool may_fit() const {
    constexpr std::size_t kLargeBase = 100;
    constexpr std::ptrdiff_t kMostZeros = 8;
    const auto counts = [&](const auto& each) { return !(*weights_)[each.second].is_idle; };
    const auto is_zero = [&](const auto& each) { return (*weights_)[each.second].is_zero; };
    return places_.size() < kLargeBase && std::ranges::count_if(places_, is_zero) <= kMostZeros &&
           std::ranges::count_if(places_, counts) < std::ptrdiff_t{kWorkingLines};
  }

  Sums run() {
    result_.is_brief = is_brief();
    if (is_brief()) find_terms();
    if (is_brief()) find_repetitions();
    find_main_steps();
    for (std::uint32_t place = 0; place < weights_->size(); ++place) {
      const Weight& weight = (*weights_)[place];
      if (weight.user != kNone) sum_of_[place] = sum_of_[weight.user];
      if (!is_worked_out(weight) || !is_wanted(place) ||
          result_.all.size() >= (is_brief() && !is_main_[place] ? kMostBriefSums : kMostSums))
        continue;
      is_folded(name_of(weight)) && !repeated_by_.contains(name_of(weight)) ? pass_note_up(place)
                                                                            : add(place);
    }
    rank();
    return std::move(result_);
  }

 private:
  bool is_brief() const { return length_ == Length::Brief; }
  const Step& step_of(const Weight& weight) const { return proof_->steps[weight.step]; }
  Atom name_of(const Weight& weight) const { return kb_->subject(step_of(weight).literal.atom()); }
  bool is_worded(Atom name) const { return !kb_->wording(name, &Declaration::means).empty(); }

  bool is_worked_out(const Weight& weight) const {
    const AtomInfo& info = kb_->atoms[name_of(weight)];
    return weight.is_amount && step_of(weight).by >= By::Computed && info.internal <= Internal::Aggregate &&
           !kb_->is_carried(name_of(weight)) && !info.is_hidden();
  }

  bool is_wanted(std::uint32_t place) const {
    const Weight& weight = (*weights_)[place];
    if (length_ == Length::Full || is_main_[place] || repeated_by_.contains(name_of(weight))) return true;
    if (!is_brief()) return !weight.is_idle;
    return !weight.is_idle && !weight.is_zero && !repetitions_.contains(name_of(weight)) &&
           !(weight.only_tests && weights_->front().is_amount);
  }

  // Of many instances of one relation, such as the months of a loan, the first two show how all are worked
  // out.
  void find_repetitions() {
    std::unordered_map<std::uint32_t, std::vector<Atom>> instances;
    for (auto each = weights_->rbegin(); each != weights_->rend(); ++each) {
      if (is_worked_out(*each) && kb_->atoms[name_of(*each)].relational)
        instances[kb_->tuple(name_of(*each))[0]].push_back(name_of(*each));
    }
    for (const auto& [predicate, names] : instances) {
      if (names.size() > kManyParts) repetitions_.insert(names.begin() + 2, names.end());
    }
  }

  // It only hands on one of the person's answers.
  bool copies_an_answer(Atom name) const {
    const auto found = places_.find(name);
    const Atom copied =
        found == places_.end() ? kNone : lone_operand(own_operations(step_of((*weights_)[found->second])));
    return copied != kNone && kb_->atoms[copied].input;
  }

  bool is_total_of_hidden(Atom name) const {
    const auto found = places_.find(name);
    if (found == places_.end() || kb_->atoms[name].internal != Internal::Aggregate) return false;
    const std::uint32_t user = (*weights_)[found->second].user;
    return user != kNone && is_kept_out(*whole_, name_of((*weights_)[user]));
  }

  bool is_folded(Atom name) const {
    if (!places_.empty() && name == name_of(weights_->front())) return false;
    if (is_kept_out(*whole_, name) || is_total_of_hidden(name)) return true;
    if (!is_brief() || kb_->atoms[name].input || kb_->atoms[name].goal) return false;
    return kb_->atoms[name].internal == Internal::Aggregate || copies_an_answer(name) ||
           (has_wording_ && !is_worded(name) && !terms_.contains(name));
  }

  Operations own_operations(const Step& step) const { return kb_->operations(proof_->sum(step)); }

  // One of several amounts that are added up says what the sum is made of, and so keeps its name.
  void find_terms() {
    std::size_t worded = 0;
    for (const auto& [name, place] : places_) {
      worded += is_worded(name) ? 1U : 0U;
      const Operations all = own_operations(step_of((*weights_)[place]));
      const std::vector<Operation> sum = simplified(*whole_, all, false);
      const auto is_of_sum = [](const Operation& each) {
        return each.is_operand() || each.calls(Operator::Add);
      };
      if (sum.size() < 3 || !std::ranges::all_of(sum, is_of_sum)) continue;
      const std::string own = kb_->name(name).word;
      for (const Operation& each : sum) {
        if (each.is_operand() &&
            !kb_->name(kb_->referent(each.atom())).word.starts_with(own.substr(0, own.find('_')) + "_"))
          terms_.insert(kb_->referent(each.atom()));
      }
    }
    has_wording_ = 5 * worded > places_.size();
  }

  // The author's other goals are the landmarks of a long working.
  void find_main_steps() {
    is_main_.assign(weights_->size(), false);
    for (std::size_t place = weights_->size(); place-- > 0;) {
      const Weight& weight = (*weights_)[place];
      const Atom name = name_of(weight);
      const bool is_landmark =
          is_worked_out(weight) && kb_->atoms[name].goal && !kb_->atoms[name].relational && !weight.is_zero;
      if (weight.user == kNone || is_landmark) is_main_[place] = true;
      if (is_main_[place] && weight.user != kNone) is_main_[weight.user] = true;
    }
  }

  // A total of a few parts is a sum like any other.
  std::vector<Operation> operations_of(const Step& step) const {
    if (!proof_->has_parts(step)) return {own_operations(step).begin(), own_operations(step).end()};
    const AtomInfo& total = kb_->atoms[step.literal.atom()];
    std::vector<Operation> all;
    for (const Backing& support : proof_->supports_of(step)) {
      if (support.part.state != Part::State::In) continue;
      const Atom amount = kb_->amount(support.share.clause);
      if (amount == kNone || step.settles != kNone || all.size() > kLongestExpression) return {};
      const bool is_first = all.empty();
      all.insert(all.end(), kb_->computation(amount).operations.begin(),
                 kb_->computation(amount).operations.end());
      if (!is_first) all.push_back(Operation::call(joiner_of(total.method), total.type));
    }
    return all;
  }

  std::vector<Operation> unfolded(Operations own, bool is_main) const {
    constexpr int kMostSteps = 200;
    const bool drops_zeros =
        is_brief() && (!is_main || evaluate_here(own) != Value(Number()) || own.size() > 7);
    std::vector<Operation> all = simplified(*whole_, own, drops_zeros);
    int steps = 0;
    for (std::size_t at = 0; at < all.size() && steps < kMostSteps;) {
      const auto found = all[at].is_operand() ? places_.find(kb_->referent(all[at].atom())) : places_.end();
      const bool is_inlined =
          found != places_.end() && is_folded(found->first) && !(*weights_)[found->second].is_incidental;
      const std::vector<Operation> inner =
          is_inlined ? simplified(*whole_, operations_of(step_of((*weights_)[found->second])), is_brief())
                     : std::vector<Operation>();
      if (std::ranges::none_of(inner, &Operation::is_operand) ||
          all.size() + inner.size() > kLongestExpression + own.size()) {
        ++at;
        continue;
      }
      const auto place = all.erase(all.begin() + static_cast<std::ptrdiff_t>(at));
      all.insert(place, inner.begin(), inner.end());
      ++steps;
    }
    return all;
  }

  Value evaluate_here(Operations sum) const {
    return evaluate(sum, [&](Atom operand) -> const Value& { return whole_->state().held(operand); }).value;
  }

  std::string note_of(const Weight& weight) const {
    const Step& step = step_of(weight);
    return weight.user == kNone || proof_->has_parts(step)
               ? ""
               : note_for(*proof_, *whole_, step.clause, (*proof_)[step.premises], weight.step,
                          proof_->sum(step), !is_brief());
  }

  static void add_note(Working& sum, const std::string& note) {
    if (sum.note.find(note) == std::string::npos) sum.note += (sum.note.empty() ? "" : " ") + note;
  }

  void pass_note_up(std::uint32_t place) {
    if (sum_of_[place] != kNone) add_note(result_.all[sum_of_[place]], note_of((*weights_)[place]));
  }

  // Returns its place. An amount that another merely repeats shares that one's.
  std::uint32_t start_sum(std::uint32_t place) {
    const Atom name = name_of((*weights_)[place]);
    if (const auto called = repeated_by_.find(name); called != repeated_by_.end()) {
      const bool is_told = !is_folded(name) && kb_->atoms[name].internal == Internal::No;
      if (is_told && (kb_->atoms[name].goal || terms_.contains(name) || aliases_[called->second].empty()))
        aliases_[called->second].push_back(phrases_.noun(name));
      if (is_main_[place]) result_.all[called->second].is_main = true;
      return sum_of_[place] = called->second;
    }
    const std::string value = phrases_.value(name, whole_->value(name));
    result_.all.push_back({is_brief() ? capitalised(phrases_.heading(name)) : phrases_.heading(name),
                           {value},
                           "",
                           value,
                           name,
                           sum_of_[place],
                           0,
                           is_main_[place]});
    weight_of_.push_back(place);
    return sum_of_[place] = size32(result_.all) - 1;
  }

  void add(std::uint32_t place) {
    const Weight& weight = (*weights_)[place];
    const Step& step = step_of(weight);
    const bool has_parts = proof_->has_parts(step);
    if (has_parts && step.settles != kNone && is_known(whole_->value(name_of(weight))) &&
        !kb_->lookups.empty())
      return;
    const std::vector<Operation> operations =
        has_parts ? std::vector<Operation>() : unfolded(own_operations(step), is_main_[place]);
    // The decision has said it all.
    const Atom repeated = lone_operand(operations);
    const bool is_constant =
        is_brief() ? std::ranges::none_of(operations, &Operation::is_operand) : operations.size() <= 1;
    const bool is_copy = repeated != kNone && !places_.contains(repeated) &&
                         (weight.is_zero || (is_brief() && !is_main_[place]));
    const bool is_bare = !has_parts && ((is_constant && repeated == kNone) || is_copy);
    if (is_bare && (weight.user == kNone ||
                    (is_brief() && !repeated_by_.contains(name_of(weight)) && note_of(weight).empty())))
      return;
    const std::uint32_t own = start_sum(place);
    if (has_parts) return add_total(step, own, place);
    Working& sum = result_.all[own];
    add_note(sum, note_of(weight));
    if (operations.empty()) return;
    const WorkedExpression worked =
        evaluate_in_words(*whole_, operations, {kb_->unit(sum.name), kUsualPlaces, [&](Atom operand) {
                                                  return !is_folded(operand) && !is_bare_fact(operand);
                                                }});
    sum.lines = worked.lines.empty() ? std::vector{worked.result} : worked.lines;
    if (weight.is_incidental && length_ != Length::Full) shorten(sum);
    if (repeated != kNone) {
      share_with(kb_->referent(repeated), own, place);
    } else if (own == 0 && is_brief()) {
      add_parts(operations);
    }
  }

  bool is_bare_fact(Atom name) const {
    return is_brief() && has_wording_ && !kb_->atoms[name].input && !places_.contains(name) &&
           !is_worded(name);
  }

  // Unless it reaches the answer better by another way.
  void share_with(Atom repeated, std::uint32_t own, std::uint32_t place) {
    if (!places_.contains(repeated)) return;
    std::uint32_t user = (*weights_)[places_[repeated]].user;
    while (user != kNone && user > place && is_folded(name_of((*weights_)[user])))
      user = (*weights_)[user].user;
    const bool is_total = kb_->atoms[repeated].internal == Internal::Aggregate;
    if ((is_total || (is_brief() && user == place)) && repeated_by_.try_emplace(repeated, own).second)
      result_.all[own].lines = {result_.all[own].value};
  }

  void add_parts(Operations answer) {
    constexpr std::size_t kMostParts = 6;
    std::unordered_set<Atom> seen;
    for (const Operation& each : answer) {
      const Atom name = each.is_operand() ? kb_->referent(each.atom()) : kNone;
      if (name != kNone && result_.parts.size() < kMostParts && !is_folded(name) && !is_bare_fact(name) &&
          seen.insert(name).second)
        result_.parts.push_back(phrases_.statement(name, whole_->value(name)));
    }
  }

  // A worksheet that came to nothing is one line.
  static void shorten(Working& sum) {
    sum.lines = {sum.lines.size() > 2 ? sum.value : joined(sum.lines, "; ")};
    if (!sum.note.empty()) sum.lines[0] = with_stop(sum.lines[0]) + " " + std::exchange(sum.note, "");
  }

  void add_total(const Step& step, std::uint32_t own, std::uint32_t place) {
    Working& sum = result_.all[own];
    if (step.settles != kNone) sum.heading = phrases_.language().say("sum.so_far", {{"name", sum.heading}});
    sum.lines = {total_line(*proof_, *whole_, step, sum.name, length_ == Length::Full)};
    if ((*weights_)[place].is_incidental && length_ != Length::Full) return;
    std::vector<Working> parts =
        worked_parts(*proof_, *whole_, step, sum.name, !is_brief(), [&](Operations each) {
          return evaluate_in_words(
              *whole_, unfolded(each, false),
              {kb_->unit(sum.name), kUsualPlaces, [&](Atom operand) { return !is_folded(operand); }});
        });
    if (is_brief() && parts.size() > kManyParts) parts.resize(2);
    for (auto part = parts.rbegin(); part != parts.rend(); ++part) {
      part->user = own;
      result_.all.push_back(std::move(*part));
      weight_of_.push_back(place);
    }
  }

  // Landmarks first, then steps with wording, and among equals those without which the answer moves furthest.
  void rank() {
    for (const auto& [place, names] : aliases_) {
      const auto last = std::span(names).last(std::min<std::size_t>(names.size(), 3));
      if (!names.empty()) result_.all[place].heading += " (" + joined({last.begin(), last.end()}, "; ") + ")";
    }
    std::vector<std::uint32_t> order(result_.all.size());
    std::iota(order.begin(), order.end(), 0);
    sort_by(order, [&](std::uint32_t place) {
      const Working& sum = result_.all[place];
      const Weight& weight = (*weights_)[weight_of_[place]];
      return std::tuple(!sum.is_main, weight.is_incidental, weight.only_tests,
                        sum.name == kNone || !is_worded(sum.name), sum.is_main ? 0 : -weight.difference,
                        weight.depth);
    });
    for (Working& sum : result_.all) sum.rank = kNone;
    std::uint32_t next = 0;
    for (std::uint32_t place : order) {
      std::vector<std::uint32_t> way;
      for (; place != kNone && result_.all[place].rank == kNone; place = result_.all[place].user)
        way.push_back(place);
      for (auto each = way.rbegin(); each != way.rend(); ++each) result_.all[*each].rank = next++;
    }
  }

  const Proof* proof_;
  const Session* whole_;
  const KnowledgeBase* kb_;
  Phrases phrases_;
  const std::vector<Weight>* weights_;
  Length length_;
  bool has_wording_ = false;                        // for enough of its steps that the others are helpers
  std::unordered_map<Atom, std::uint32_t> places_;  // among the weights, of the amounts that are worked out
  std::unordered_set<Atom> terms_;
  std::unordered_set<Atom> repetitions_;
  std::vector<bool> is_main_;
  std::vector<std::uint32_t> sum_of_;     // by weight: its own sum, or else the nearest above it
  std::vector<std::uint32_t> weight_of_;  // by sum: its weight
  std::unordered_map<Atom, std::uint32_t> repeated_by_;  // the sum that merely repeats this amount
  std::unordered_map<std::uint32_t, std::vector<std::string>> aliases_;
  Sums result_;
};

}  // namespace

std::string Working::text() const {
  return with_stop(heading + ": " + joined(lines, "; ")) + (note.empty() ? "" : " " + note);
}

Sums sums_of(const Proof& proof, const Session& whole, const std::vector<Weight>& weights, bool in_full) {
  using enum Worksheet::Length;
  if (Worksheet sheet(proof, whole, weights, in_full ? Full : Usual); in_full || sheet.may_fit()) {
    Sums sums = sheet.run();
    std::size_t height = 0;
    for (const Working& each : sums.all) height += each.height();
    if (in_full || height < kWorkingLines) return sums;
  }
  return Worksheet(proof, whole, weights, Brief).run();
}

}  // namespace hornbook
