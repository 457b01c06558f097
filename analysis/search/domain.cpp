#include "analysis/search/domain.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "analysis/graph/sums.hpp"

namespace hornbook {
namespace {

constexpr std::size_t kSampledSums = 200;
constexpr std::size_t kSampledSources = 12;

using Points = std::map<Atom, std::set<Number>>;

Number between(const Range& range) {
  if (!range.low) return range.high ? -(-*range.high).floor() - Number(1) : Number();
  const Number whole = range.low->floor() + Number(1);
  return !range.high || whole < *range.high ? whole : (*range.low + *range.high) / Number(2);
}

// Finds tidy numbers on both sides of where a comparison turns, moving one input while the others stay.
class Sampler {
 public:
  Sampler(const Session& session, Points& points)
      : session_(&session), kb_(&session.kb()), sums_(*kb_), points_(&points) {}

  void sample(Atom comparison) {
    Computation order = kb_->computation(comparison);
    order.comparator = Comparator::Less;  // An equality turns where the order does.
    std::vector<Atom> sources = sums_.sources(comparison).names;
    sources.resize(std::min(sources.size(), kSampledSources));
    for (const int guess : {1, 100}) {
      for (const Atom moved : sources) {
        for (const Atom other : sources)
          sums_.set(other, *(*points_)[other].insert(resting(other, Number(guess))).first);
        scan(order, moved);
      }
    }
  }

 private:
  Number resting(Atom name, const Number& guess) const {
    if (session_->truth(name) == Truth::True) return std::get<Number>(session_->value(name));
    const Declaration& asking = kb_->asking(name);
    if (!asking.choices.empty()) return std::get<Number>(asking.choices.front());
    return asking.least && asking.most ? std::clamp(guess, *asking.least, *asking.most) : guess;
  }

  Value at(const Computation& order, Atom name, const Number& number) {
    sums_.set(name, number);
    sums_.compute_lets();
    return sums_.value(order);
  }

  void scan(const Computation& order, Atom name) {
    std::set<Number> grid{Number()};
    for (std::int64_t size = 1; size <= 1'000'000'000'000; size *= 10)
      grid.insert({Number(size), Number(-size)});
    if (const Declaration& asking = kb_->asking(name); asking.least && asking.most) {
      std::erase_if(grid, [&](const Number& each) { return each < *asking.least || each > *asking.most; });
      grid.insert({*asking.least, *asking.most});
      (*points_)[name].insert({*asking.least, *asking.most});
    }
    for (auto low = grid.begin(), high = std::next(low); high != grid.end(); low = high++) {
      const Value before = at(order, name, *low);
      if (before != at(order, name, *high)) narrow(order, name, *low, *high, before);
    }
  }

  void narrow(const Computation& order, Atom name, Number low, Number high, const Value& before) {
    const Number scale(high <= Number(10) && low >= Number(-10) ? 100 : 1);
    while (true) {
      const Number middle = ((low + high) * scale / Number(2)).floor() / scale;
      if (middle <= low) break;
      (at(order, name, middle) == before ? low : high) = middle;
    }
    (*points_)[name].insert({low, high, high + Number(1) / scale});
  }

  const Session* session_;
  const KnowledgeBase* kb_;
  Sums sums_;
  Points* points_;
};

void add_numbers(const KnowledgeBase& kb, std::set<Number> points, Domain& domain) {
  const Declaration& asking = kb.asking(domain.name);
  for (const Atom value : kb.attribute(domain.name).values) points.insert(std::get<Number>(kb.value(value)));
  for (const ClauseId user : kb.watchers[Literal::of(domain.name).code]) {
    if (const Value* threshold = kb.computation(kb.heads(user)[0].atom()).threshold())
      points.insert(std::get<Number>(*threshold));
  }
  const auto add = [&](const Range& range) {
    const Number example = range.includes_low && range.low ? *range.low : between(range);
    if (asking.form != Declaration::Form::Whole || example.is_whole())
      domain.choices.push_back({{{kb.name(domain.name), example}}, range});
  };
  if (asking.least && asking.most) {
    std::erase_if(points, [&](const Number& each) { return each < *asking.least || each > *asking.most; });
    points.insert({*asking.least, *asking.most});
  }
  std::optional<Number> previous;
  for (const Number& point : points) {
    if (previous || !asking.least) add({previous, point, false, false});
    add({point, point});
    previous = point;
  }
  if (!asking.most) add({previous, std::nullopt, false, false});
}

void add_choices(const KnowledgeBase& kb, const Points& points, Domain& domain) {
  const Name name = kb.name(domain.name);
  const Type type = kb.atoms[domain.name].type;
  const bool listed = !kb.asking(domain.name).choices.empty();
  if (type == Type::YesNo) {
    for (const bool truth : {true, false}) domain.choices.push_back({{{name, truth}}});
  } else if (type == Type::Number && !listed) {
    const auto sampled = points.find(domain.name);
    add_numbers(kb, sampled == points.end() ? std::set<Number>() : sampled->second, domain);
  } else {
    for (const Atom value : kb.attribute(domain.name).values)
      domain.choices.push_back({{{name, kb.value(value)}}});
    std::string other = "other";
    while (kb.find_value(domain.name, other) != kNone) other += "_";
    if (!listed) domain.choices.push_back({{{name, other}}});
  }
}

}  // namespace

std::vector<Choice> choices_for(const KnowledgeBase& kb, Atom input) {
  Domain domain{input};
  add_choices(kb, {}, domain);
  return domain.choices;
}

std::vector<Domain> domains_of(const Circuit& circuit, const Session& session,
                               const std::vector<bool>& settable) {
  const KnowledgeBase& kb = session.kb();
  Points points;
  Sampler sampler(session, points);
  const Sums sums(kb);
  for (std::size_t i = 0; i < circuit.sums.size(); ++i) {
    for (const Atom source : sums.sources(circuit.sums[i]).names) points[source];
    if (i < kSampledSums) sampler.sample(circuit.sums[i]);
  }
  std::unordered_map<Atom, Facts> given;
  for (const Fact& fact : session.facts()) given[kb.find(fact.name)].push_back(fact);
  std::vector<Domain> domains;
  for (const Atom name : circuit.names) {
    Domain& domain = domains.emplace_back(Domain{name, {{std::move(given[name])}}, points.contains(name)});
    if (settable[name]) add_choices(kb, points, domain);
  }
  return domains;
}

}  // namespace hornbook
