#include "batch/frames/frame_column.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "kb/date.hpp"
#include "support/diagnostic.hpp"
#include "support/json.hpp"
#include "support/words.hpp"

namespace hornbook {
namespace {

using ArrowKind = FrameColumn::Kind;

struct ArrowType {
  std::string_view format;
  ArrowKind kind;
  std::size_t width = 0;
  std::int64_t scale = 0;
};

constexpr std::int64_t kSecondsInDay = 86'400;
constexpr auto kArrowTypes = std::to_array<ArrowType>({
    {"n", ArrowKind::Null},
    {"b", ArrowKind::Truth},
    {"arrow.bool8", ArrowKind::ByteTruth, 1},
    {"+r", ArrowKind::Runs},
    {"c", ArrowKind::Signed, 1},
    {"s", ArrowKind::Signed, 2},
    {"i", ArrowKind::Signed, 4},
    {"l", ArrowKind::Signed, 8},
    {"C", ArrowKind::Unsigned, 1},
    {"S", ArrowKind::Unsigned, 2},
    {"I", ArrowKind::Unsigned, 4},
    {"L", ArrowKind::Unsigned, 8},
    {"f", ArrowKind::Float, 4},
    {"g", ArrowKind::Float, 8},
    {"u", ArrowKind::Text, 4},
    {"U", ArrowKind::Text, 8},
    {"vu", ArrowKind::TextView, 16},
    {"tdD", ArrowKind::Time, 4, 1},
    {"tdm", ArrowKind::Time, 8, kSecondsInDay * 1000},
    {"tss:", ArrowKind::Time, 8, kSecondsInDay},
    {"tsm:", ArrowKind::Time, 8, kSecondsInDay * 1000},
    {"tsu:", ArrowKind::Time, 8, kSecondsInDay * 1'000'000},
    {"tsn:", ArrowKind::Time, 8, kSecondsInDay * 1'000'000'000},
    {"+l", ArrowKind::List, 4},
    {"+L", ArrowKind::List, 8},
    {"+s", ArrowKind::Struct},
});

// The number at that place among those after the colon.
std::int64_t parameter(std::string_view format, std::size_t place, std::int64_t usual = 0) {
  std::size_t mark = format.find(':');
  for (; place != 0 && mark != std::string_view::npos; --place) mark = format.find(',', mark + 1);
  if (mark != std::string_view::npos)
    std::from_chars(format.data() + mark + 1, format.data() + format.size(), usual);
  return usual;
}

ArrowType arrow_type(std::string_view format, const std::string& header, bool is_surely_read) {
  if (const auto known = std::ranges::find(kArrowTypes, format, &ArrowType::format);
      known != kArrowTypes.end())
    return *known;
  if (format.starts_with("+w:")) return {format, ArrowKind::FixedList, 0, parameter(format, 0)};
  if (format.starts_with("d:"))
    return {format, ArrowKind::Decimal, static_cast<std::size_t>(parameter(format, 2, 128) / 8),
            parameter(format, 1)};
  if (!is_surely_read) return {format, ArrowKind::Unreadable};
  if (format.starts_with("ts"))
    throw InputError({"frame"}, "column `" + header + "` has times with a zone", "convert them to dates");
  throw InputError({"frame"},
                   fmt::format("column `{}` has a type that cannot be read (Arrow's `{}`)", header, format),
                   "convert it to booleans, 64-bit numbers, decimals, text, dates, lists or structs");
}

// Its keys and values follow a count, each after its length.
std::string_view metadata_of(const ArrowSchema& schema, std::string_view key) {
  const char* at = schema.metadata;
  const auto take_count = [&] {
    std::uint32_t count = 0;
    std::memcpy(&count, std::exchange(at, at + sizeof count), sizeof count);
    return count;
  };
  const auto take_text = [&] {
    const std::uint32_t size = take_count();
    return std::string_view(std::exchange(at, at + size), size);
  };
  for (std::uint32_t pairs = at == nullptr ? 0 : take_count(); pairs != 0; --pairs) {
    const bool is_wanted = take_text() == key;
    if (const std::string_view value = take_text(); is_wanted) return value;
  }
  return {};
}

template <class Float>
void append_float(Float number, std::string& out) {
  if (std::isnan(number)) return void(out += "null");
  if (std::isinf(number)) return void(out += R"("infinity")");
  out += fmt::format("{}", number);
}

}  // namespace

FrameColumn::FrameColumn(const ArrowSchema& schema, const std::string& header, bool is_surely_read) {
  // What an extension type stores, such as the count behind a month, is not what it means.
  const std::string_view extension = metadata_of(schema, "ARROW:extension:name");
  const ArrowType type = arrow_type(extension.empty() ? schema.format : extension, header, is_surely_read);
  kind_ = schema.dictionary == nullptr || type.kind == Kind::Unreadable ? type.kind : Kind::Dictionary;
  if (kind_ == Kind::Text && metadata_of(schema, "hornbook") == "json") kind_ = Kind::Json;
  width_ = type.width;
  is_signed_ = type.kind != Kind::Unsigned;
  scale_ = type.scale;
  append_json_string(key_, schema.name == nullptr ? "" : schema.name);
  key_ += ':';
  if (kind_ == Kind::Unreadable) return;
  if (schema.dictionary != nullptr) parts_.emplace_back(*schema.dictionary, header, is_surely_read);
  for (std::int64_t i = 0; i < schema.n_children; ++i)
    parts_.emplace_back(*schema.children[i], header, is_surely_read && kind_ != Kind::Struct);
}

void FrameColumn::bind(const ArrowArray& array, std::int64_t parent_offset) {
  array_ = &array;
  offset_ = static_cast<std::size_t>(array.offset + parent_offset);
  validity_ =
      array.null_count == 0 || array.n_buffers == 0 ? nullptr : static_cast<const char*>(array.buffers[0]);
  values_ = array.n_buffers < 2 ? nullptr : static_cast<const char*>(array.buffers[1]);
  if ((kind_ == Kind::Text || kind_ == Kind::Json) && array.length != 0)
    text_bytes_ = static_cast<std::size_t>(whole(static_cast<std::size_t>(array.length - parent_offset)));
  if (kind_ == Kind::Dictionary) return parts_[0].bind(*array.dictionary);
  for (std::size_t i = 0; i < parts_.size(); ++i)
    parts_[i].bind(*array.children[i], kind_ == Kind::Struct ? array.offset + parent_offset : 0);
}

std::uint64_t FrameColumn::bits(const char* all, std::size_t row, std::size_t count) const {
  const std::uint64_t wanted = ~std::uint64_t{0} >> (64 - count);
  if (all == nullptr) return wanted;
  const std::size_t shift = (offset_ + row) % 8;
  std::array<char, 2 * kWordBytes> bytes{};
  std::memcpy(bytes.data(), all + (offset_ + row) / 8, (shift + count + 7) / 8);
  return (word_at(bytes.data()) >> shift | word_at(&bytes[kWordBytes]) << 1U << (63 - shift)) & wanted;
}

bool FrameColumn::small_decimal(std::size_t row, std::int64_t& digits) const {
  if (width_ > sizeof(Int128)) return false;
  const Int128 all = width_ == sizeof(Int128) ? at<Int128>(row) : whole(row);
  digits = static_cast<std::int64_t>(all);
  return digits == all;
}

std::string_view FrameColumn::text(std::size_t row, std::size_t& room) const {
  if (kind_ != Kind::TextView) {
    const auto start = static_cast<std::size_t>(whole(row));
    room = text_bytes_ - start;
    return {static_cast<const char*>(array_->buffers[2]) + start,
            static_cast<std::size_t>(whole(row + 1)) - start};
  }
  constexpr std::size_t kMostInline = 12;
  const auto [size, start, buffer, place] = at<std::array<std::uint32_t, 4>>(row);
  room = size;
  if (size > kMostInline) return {static_cast<const char*>(array_->buffers[2 + buffer]) + place, size};
  room = static_cast<std::size_t>(array_->offset + array_->length) * width_ - (offset_ + row) * width_ -
         sizeof size;
  return {values_ + (offset_ + row) * width_ + sizeof size, size};
}

// Long division by ten, as the widest have no type of their own.
void FrameColumn::append_decimal(std::size_t row, std::string& out) const {
  std::vector<std::uint32_t> limbs(width_ / sizeof(std::uint32_t));
  std::memcpy(limbs.data(), values_ + (offset_ + row) * width_, width_);
  if (limbs.back() >> 31U != 0) {
    out += '-';
    for (bool carries = true; std::uint32_t & limb : limbs) {
      limb = ~limb + (carries ? 1 : 0);
      carries = carries && limb == 0;
    }
  }
  std::string digits;
  while (digits.empty() || std::ranges::any_of(limbs, std::identity())) {
    std::uint64_t rest = 0;
    for (std::size_t i = limbs.size(); i-- != 0; rest %= 10) {
      rest = rest << 32U | limbs[i];
      limbs[i] = static_cast<std::uint32_t>(rest / 10);
    }
    digits += static_cast<char>('0' + rest);
  }
  out.append(digits.rbegin(), digits.rend());
  if (scale_ != 0) out += fmt::format("e{}", -scale_);
}

// The reader of dates refuses one with a time of day.
void FrameColumn::append_time(std::size_t row, std::string& out) const {
  const std::int64_t ticks = whole(row) % scale_ + (whole(row) % scale_ < 0 ? scale_ : 0);
  const std::optional<Date> date = Date::from_days(whole(row) / scale_ - (whole(row) % scale_ < 0 ? 1 : 0));
  std::string text = date ? date->text() : "a day outside the years 1 to 9999";
  if (ticks != 0) {
    const std::int64_t seconds = std::max<std::int64_t>(ticks / (scale_ / kSecondsInDay), 1);
    text += fmt::format(" {:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
  }
  append_json_string(out, text);
}

std::size_t FrameColumn::run_at(std::size_t row) const {
  const FrameColumn& ends = parts_[0];
  std::size_t low = 0;
  for (auto high = static_cast<std::size_t>(ends.array_->length); low < high;) {
    const std::size_t middle = (low + high) / 2;
    (static_cast<std::size_t>(ends.whole(middle)) <= offset_ + row ? low = middle + 1 : high = middle);
  }
  return low;
}

void FrameColumn::append_member(std::size_t row, std::string& object) const {
  if (object.back() != '{') object += ',';
  append_json(row, object.append(key_));
}

void FrameColumn::append_json(std::size_t row, std::string& out) const {
  if (kind_ == Kind::Null || !is_valid(row)) return void(out += "null");
  std::size_t room = 0;
  switch (kind_) {
    case Kind::Null: return;
    case Kind::Truth: return void(out += truth(row) ? "true" : "false");
    case Kind::ByteTruth: return void(out += whole(row) != 0 ? "true" : "false");
    case Kind::Unreadable: return void(out += R"({"unreadable":true})");
    case Kind::Runs: return parts_[1].append_json(run_at(row), out);
    case Kind::Signed: return void(out += std::to_string(whole(row)));
    case Kind::Unsigned: return void(out += std::to_string(static_cast<std::uint64_t>(whole(row))));
    case Kind::Float:
      return width_ == sizeof(float) ? append_float(at<float>(row), out) : append_float(at<double>(row), out);
    case Kind::Decimal: return append_decimal(row, out);
    case Kind::Time: return append_time(row, out);
    case Kind::Text:
    case Kind::TextView: return append_json_string(out, text(row, room));
    case Kind::Json: return void(out += text(row, room));
    case Kind::Dictionary: return parts_[0].append_json(static_cast<std::size_t>(whole(row)), out);
    case Kind::Struct:
      out += '{';
      for (const FrameColumn& part : parts_) part.append_member(row, out);
      return void(out += '}');
    case Kind::List:
    case Kind::FixedList:
      const auto start = [&](std::size_t place) {
        return kind_ == Kind::List ? static_cast<std::size_t>(whole(place))
                                   : (offset_ + place) * static_cast<std::size_t>(scale_);
      };
      out += '[';
      for (std::size_t item = start(row); item < start(row + 1); ++item)
        parts_[0].append_json(item, out.append(item == start(row) ? "" : ","));
      out += ']';
  }
}

}  // namespace hornbook
