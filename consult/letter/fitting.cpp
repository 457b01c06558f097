#include "consult/letter/fitting.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>

namespace hornbook {
namespace {

// From the bottom up. In a long working, all that one amount rests on stands together.
std::vector<std::uint32_t> reading_order(const Sums& sums) {
  std::vector<std::uint32_t> order(sums.all.size());
  std::iota(order.begin(), order.end(), 0);
  if (sums.is_brief) std::ranges::transform(from_the_top(sums), order.begin(), &Nested::place);
  std::ranges::reverse(order);
  return order;
}

// Two decisions may word the same amount differently.
std::string identity(const Working& sum) { return sum.name == kNone ? sum.text() : sum.heading + sum.value; }

}  // namespace

std::vector<Nested> from_the_top(const Sums& sums) {
  std::vector<std::vector<std::uint32_t>> parts(sums.all.size());
  std::vector<Nested> open;
  for (std::uint32_t place = size32(sums.all); place-- > 0;) {
    const std::uint32_t user = sums.all[place].user;
    user == kNone ? open.push_back({place, 0}) : parts[user].push_back(place);
  }
  std::vector<Nested> order;
  while (!open.empty()) {
    const Nested next = order.emplace_back(open.back());
    open.pop_back();
    for (const std::uint32_t part : parts[next.place]) open.push_back({part, next.depth + 1});
  }
  return order;
}

std::vector<Working> fitted(const std::vector<Sums>& decisions, std::size_t lines, bool& is_cut) {
  struct Place {
    std::uint32_t rank, decision, sum;
    auto operator<=>(const Place&) const = default;
  };
  std::vector<Place> order;
  std::vector<std::vector<std::optional<Working>>> taken;
  std::unordered_map<std::string, Place> homes;  // A sum that several decisions use stands with the first.
  std::size_t reserved = 0;                      // a line for each landmark that is still to come
  for (const Sums& each : decisions) {
    for (std::uint32_t i = 0; i < each.all.size(); ++i) {
      order.push_back({each.all[i].rank, size32(taken), i});
      homes.try_emplace(identity(each.all[i]), order.back());
      reserved += each.all[i].is_main ? 1U : 0U;
    }
    taken.emplace_back(each.all.size());
  }
  std::ranges::sort(order);
  std::set<std::pair<std::uint32_t, std::uint32_t>> reached;
  for (const auto& [rank, decision, place] : order) {
    Working sum = decisions[decision].all[place];
    reserved -= sum.is_main ? 1U : 0U;
    if (sum.user != kNone && !reached.contains({decision, sum.user})) continue;
    if (const Place home = homes[identity(sum)]; !taken[home.decision][home.sum]) {
      sum.lines = decisions[home.decision].all[home.sum].lines;
      if (sum.height() + std::min(reserved, lines / 2) > lines) {
        is_cut = true;
        if (!sum.is_main || lines == 0) continue;
        sum.lines = {sum.value};
        sum.note.clear();
      }
      lines -= sum.height();
      taken[home.decision][home.sum] = std::move(sum);
    }
    reached.emplace(decision, place);
  }
  std::vector<Working> all;
  for (std::size_t decision = 0; decision < decisions.size(); ++decision) {
    for (const std::uint32_t place : reading_order(decisions[decision])) {
      if (std::optional<Working>& sum = taken[decision][place]) all.push_back(*std::move(sum));
    }
  }
  return all;
}

}  // namespace hornbook
