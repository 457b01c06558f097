#include "bench/changes/clips_peer.hpp"

#include <array>
#include <map>
#include <stdexcept>

extern "C" {
#include <clips/clips.h>
}

namespace shop {
namespace {

constexpr std::array kSlots{"first", "second"};

std::string pattern(const Fact& fact) {
  std::string text = "(" + fact.relation;
  for (std::size_t i = 0; i < fact.arguments.size(); ++i)
    text += std::string(" (") + kSlots.at(i) + " " + fact.arguments[i] + ")";
  return text + ")";
}

std::vector<std::string> constructs() {
  std::map<std::string, std::size_t> arities;
  std::vector<std::string> defined;
  for (const Rule& rule : rules()) {
    std::string text = "(defrule r" + std::to_string(defined.size()) + " (logical";
    for (const Fact& condition : rule.conditions) text += " " + pattern(condition);
    for (const Fact& condition : rule.unless) text += " (not " + pattern(condition) + ")";
    defined.push_back(text + ") => (assert " + pattern(rule.conclusion) + "))");
    for (const auto& facts : {rule.conditions, rule.unless, {rule.conclusion}}) {
      for (const Fact& fact : facts) arities[fact.relation] = fact.arguments.size();
    }
  }
  for (const auto& [relation, arity] : arities)
    defined.insert(defined.begin(),
                   "(deftemplate " + relation + " (slot first)" + (arity == 2 ? " (slot second))" : ")"));
  return defined;
}

}  // namespace

Clips::Clips(const Workload& workload)
    : workload_(&workload), environment_(CreateEnvironment()), addresses_(workload.facts.size()) {
  for (const std::string& construct : constructs()) {
    if (EnvBuild(environment_, construct.c_str()) == 0)
      throw std::runtime_error("CLIPS refuses " + construct);
  }
  EnvReset(environment_);
  for (const Fact& fact : workload.facts)
    templates_.push_back(EnvFindDeftemplate(environment_, fact.relation.c_str()));
  for (std::size_t fact = 0; fact < workload.at_start; ++fact) give(fact);
  EnvRun(environment_, -1);
}

Clips::~Clips() { DestroyEnvironment(environment_); }

void Clips::give(std::size_t fact) {
  void* made = EnvCreateFact(environment_, templates_[fact]);
  const std::vector<std::string>& arguments = workload_->facts[fact].arguments;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    DATA_OBJECT value{};
    value.type = SYMBOL;
    value.value = EnvAddSymbol(environment_, arguments[i].c_str());
    EnvPutFactSlot(environment_, made, kSlots.at(i), &value);
  }
  addresses_[fact] = EnvAssert(environment_, made);
}

void Clips::apply(const Change& change) {
  if (change.gives) {
    give(change.fact);
  } else {
    EnvRetract(environment_, addresses_[change.fact]);
  }
  EnvRun(environment_, -1);
}

std::set<std::string> Clips::conclusions() const {
  std::set<std::string> found;
  for (const Rule& rule : rules()) {
    void* relation = EnvFindDeftemplate(environment_, rule.conclusion.relation.c_str());
    for (void* each = nullptr; (each = EnvGetNextFactInTemplate(environment_, relation, each)) != nullptr;) {
      Fact fact = rule.conclusion;
      for (std::size_t i = 0; i < fact.arguments.size(); ++i) {
        DATA_OBJECT value{};
        EnvGetFactSlot(environment_, each, kSlots.at(i), &value);
        fact.arguments[i] = static_cast<const symbolHashNode*>(value.value)->contents;
      }
      found.insert(fact.text());
    }
  }
  return found;
}

}  // namespace shop
