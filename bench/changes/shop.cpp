#include "bench/changes/shop.hpp"

#include <random>
#include <set>

namespace shop {
namespace {

constexpr std::size_t kFactsPerCustomer = 16;
constexpr std::size_t kCycle =
    8;  // Customers refer only later ones of their cycle, as CLIPS cannot undo a cycle.

class Maker {
 public:
  Maker(Workload& workload, std::size_t facts)
      : workload_(&workload),
        customers_(facts / kFactsPerCustomer),
        orders_(3 * customers_),
        items_(customers_ * 6 / 5) {
    for (std::size_t i = 0; i < customers_; ++i) add_customer(i);
    for (std::size_t i = 0; i < items_; ++i) add_item("i" + std::to_string(i));
    for (std::size_t i = 0; i < orders_; ++i) add_order("o" + std::to_string(i));
    while (workload.facts.size() < facts) add({"line", {order(), item()}});
    workload.at_start = workload.facts.size();
  }

  void add_change() {
    const std::size_t kind = below(20);
    if (kind >= 13) {
      std::swap(present_[below(present_.size())], present_.back());
      workload_->changes.push_back({false, present_.back(), goal_near(workload_->facts[present_.back()])});
      texts_.erase(workload_->facts[present_.back()].text());
      present_.pop_back();
      return;
    }
    while (!add(kind < 10 ? fact_with_new_constant() : fact_with_old_constants())) {
    }
    workload_->changes.push_back({true, present_.back(), goal_near(workload_->facts.back())});
  }

 private:
  std::size_t below(std::size_t limit) { return random_() % limit; }
  std::string customer() { return "c" + std::to_string(below(customers_)); }
  std::string order() { return "o" + std::to_string(below(orders_)); }
  std::string item() { return "i" + std::to_string(below(items_)); }

  bool add(Fact fact, std::size_t percent = 100) {
    if (below(100) >= percent || !texts_.insert(fact.text()).second) return false;
    present_.push_back(workload_->facts.size());
    workload_->facts.push_back(std::move(fact));
    return true;
  }

  void add_customer(std::size_t number) {
    const std::string name = "c" + std::to_string(number);
    add({"customer", {name}});
    add({"vip", {name}}, 10);
    add({"abroad", {name}}, 20);
    if (number % kCycle != 0)
      add({"refers", {"c" + std::to_string(number - 1 - below(number % kCycle)), name}}, 60);
  }

  void add_item(const std::string& name) {
    add({"in_category", {name, "k" + std::to_string(below(50))}});
    add({"in_stock", {name}}, 90);
    add({"hazardous", {name}}, 10);
    add({"recalled", {name}}, 3);
  }

  void add_order(const std::string& name) {
    add({"placed", {customer(), name}});
    add({"paid", {name}}, 80);
    for (std::size_t lines = 1 + below(3); lines != 0; --lines) add({"line", {name, item()}});
  }

  Fact fact_with_new_constant() {
    const std::string referrer = customer();
    switch (below(4)) {
      case 0: return {"refers", {referrer, "c" + std::to_string(customers_++)}};
      case 1: return {"line", {order(), "i" + std::to_string(items_++)}};
      default: return {"placed", {referrer, "o" + std::to_string(orders_++)}};
    }
  }

  Fact fact_with_old_constants() {
    switch (below(6)) {
      case 0: return {"vip", {customer()}};
      case 1: return {"paid", {order()}};
      case 2: return {below(2) == 0 ? "in_stock" : "recalled", {item()}};
      default: return {"line", {order(), item()}};
    }
  }

  Fact goal_near(const Fact& fact) {
    for (const std::string& argument : fact.arguments) {
      if (argument.front() == 'o') return {"ships", {argument}};
    }
    return fact.arguments.back().front() == 'c' ? Fact{"favoured", {fact.arguments.back()}}
                                                : Fact{"warn", {customer()}};
  }

  Workload* workload_;
  std::mt19937 random_{6};  // NOLINT(*-msc*): the same workload each time
  std::size_t customers_;
  std::size_t orders_;
  std::size_t items_;
  std::vector<std::size_t> present_;
  std::set<std::string> texts_;
};

}  // namespace

std::string Fact::text() const {
  std::string result = relation;
  for (const std::string& argument : arguments)
    result += (&argument == arguments.data() ? "(" : ", ") + argument;
  return result + ")";
}

Workload::Workload(std::size_t facts_at_start, std::size_t change_count) {
  Maker maker(*this, facts_at_start);
  while (changes.size() < change_count) maker.add_change();
}

const std::vector<Rule>& rules() {
  const auto pair = [](const char* relation, const char* one, const char* other) {
    return Fact{relation, {one, other}};
  };
  const Fact placed = pair("placed", "?c", "?o");
  const Fact line = pair("line", "?o", "?i");
  const Fact paid{"paid", {"?o"}};
  static const std::vector<Rule> all{
      {{placed, line}, {}, pair("bought", "?c", "?i")},
      {{pair("bought", "?c", "?i"), pair("in_category", "?i", "?k")}, {}, pair("likes", "?c", "?k")},
      {{placed, line}, {{"in_stock", {"?i"}}}, {"delayed", {"?o"}}},
      {{placed, paid}, {{"delayed", {"?o"}}}, {"ships", {"?o"}}},
      {{{"customer", {"?c"}}, placed}, {paid}, {"owes", {"?c"}}},
      {{{"customer", {"?a"}}, pair("refers", "?a", "?b")}, {}, pair("sponsors", "?a", "?b")},
      {{pair("refers", "?a", "?b"), pair("sponsors", "?b", "?c")}, {}, pair("sponsors", "?a", "?c")},
      {{{"vip", {"?a"}}, pair("sponsors", "?a", "?c")}, {}, {"favoured", {"?c"}}},
      {{{"favoured", {"?c"}}, placed, paid}, {}, {"express", {"?o"}}},
      {{{"abroad", {"?c"}}, placed, line, {"hazardous", {"?i"}}}, {}, {"needs_permit", {"?o"}}},
      {{{"recalled", {"?i"}}, line, placed}, {}, {"warn", {"?c"}}},
      {{{"vip", {"?c"}}, {"customer", {"?c"}}}, {{"owes", {"?c"}}}, {"in_good_standing", {"?c"}}},
  };
  return all;
}

std::string rules_text() {
  std::string text;
  for (const Rule& rule : rules()) {
    for (const Fact& condition : rule.conditions)
      text += (&condition == rule.conditions.data() ? "if " : " and ") + condition.text();
    for (const Fact& condition : rule.unless) text += " and not " + condition.text();
    text += " then " + rule.conclusion.text() + "\n";
  }
  return text;
}

}  // namespace shop
