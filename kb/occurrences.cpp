#include "kb/occurrences.hpp"

#include <algorithm>
#include <boost/container/small_vector.hpp>

namespace hornbook {
namespace {

using Occurring = boost::container::small_vector<ClauseId, 2>;

constexpr std::size_t kShort = 16;

}  // namespace

struct LooseLists::Lists : LargeVector<Occurring> {};

LooseLists::LooseLists(const ClauseLists& packed) : lists_(std::make_unique<Lists>()) {
  for (std::uint32_t code = 0; code < packed.size(); ++code)
    lists_->emplace_back(packed[code].begin(), packed[code].end());
}

LooseLists::~LooseLists() = default;

std::span<const ClauseId> LooseLists::operator[](std::uint32_t code) const {
  const Occurring& list = (*lists_)[code];
  return {list.data(), list.size()};
}

void LooseLists::grow_to(std::size_t codes) {
  while (lists_->size() < codes) lists_->emplace_back();
}

std::uint32_t LooseLists::add(Literal literal, ClauseId clause) {
  Occurring& list = (*lists_)[literal.code];
  list.push_back(clause);
  return size32(list) - 1;
}

void LooseLists::prefetch(Literal literal) const { hornbook::prefetch(&(*lists_)[literal.code]); }

ClauseId LooseLists::erase(Literal literal, ClauseId clause, std::uint32_t& place) {
  Occurring& list = (*lists_)[literal.code];
  if (list.size() <= kShort || place >= list.size() || list[place] != clause)
    place = static_cast<std::uint32_t>(std::find(list.begin(), list.end(), clause) - list.begin());
  const ClauseId moved = list[place] = list.back();
  list.pop_back();
  // Atoms are used again, and in time each would hold on to the room of the longest list.
  if (list.empty() && list.capacity() > kShort) {
    std::destroy_at(&list);
    std::construct_at(&list);
  }
  return place < list.size() && list.size() >= kShort ? moved : kNone;
}

}  // namespace hornbook
