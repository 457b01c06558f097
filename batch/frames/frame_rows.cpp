#include "batch/frames/frame_rows.hpp"
#include "batch/frames/member_rows.hpp"

#include <charconv>
#include <cmath>

namespace hornbook {
namespace {

// Some rows of one column into its cells.
class ColumnFiller {
 public:
  ColumnFiller(const FrameColumn& from, InputColumn& to, std::size_t first, std::size_t count,
               std::span<const Placement> members = {})
      : from_(&from), to_(&to), cells_(&to.cells(0)), first_(first), count_(count), members_(members) {}

  // Only where nothing else may give the same input, as this leaves the cells' states alone.
  bool copy_truths() {
    if (from_->kind() != FrameColumn::Kind::Truth || to_->field().type != Type::YesNo ||
        to_->field().kind != Field::Kind::Single)
      return false;
    for (std::size_t lane = 0; lane < count_; lane += 64) {
      const std::size_t count = std::min<std::size_t>(64, count_ - lane);
      cells_->known.words[lane / 64] = from_->valid_ones(first_ + lane, count);
      cells_->yes.words[lane / 64] = from_->truths(first_ + lane, count) & cells_->known.words[lane / 64];
    }
    return true;
  }

  void fill() {
    using enum FrameColumn::Kind;
    const FrameColumn::Kind kind = from_->kind();
    if (kind == Text || kind == TextView)
      return each([&](std::size_t lane, std::size_t row) { return read_text(*from_, row, lane); });
    if (kind == Dictionary) return read_dictionary();
    if (kind == Time && to_->field().type == Type::Date) return read_days();
    if (kind == Float)
      return from_->width() == sizeof(float) ? read_floats<float, std::uint32_t>()
                                             : read_floats<double, std::uint64_t>();
    if (kind == Signed || (kind == Unsigned && from_->width() < sizeof(std::int64_t))) return read_wholes();
    if (kind == Decimal && to_->takes_any_number() && from_->scale() >= 0) return read_decimals();
    if (kind != Null) each([](std::size_t /*lane*/, std::size_t /*row*/) { return false; });
  }

 private:
  // A cell that `read` does not take is read as it would be in JSON.
  template <class Read>
  void each(Read read) {
    const bool has_gaps = from_->has_gaps();
    for (std::size_t lane = 0, row = first_, count = count_; lane < count; ++lane, ++row) {
      if ((!has_gaps || from_->is_valid(row)) && !read(lane, row)) [[unlikely]]
        to_->read_json(*cells_, lane, json(row));
    }
    for (const auto [own_row, lane, slot] : members_) {
      const std::size_t row = own_row - first_;
      cells_ = &to_->cells(slot);
      if (slot != 0 && (!has_gaps || from_->is_valid(row)) && !read(lane, row)) [[unlikely]]
        to_->read_json(*cells_, lane, json(row));
    }
  }

  std::string_view json(std::size_t row) {
    json_.clear();
    from_->append_json(row, json_);
    return json_;
  }

  bool read_by_bits(std::size_t lane, std::size_t row, std::uint64_t bits) {
    to_->read_by_bits(*cells_, lane, bits, [&] { return json(row); });
    return true;
  }

  bool read_text(const FrameColumn& texts, std::size_t row, std::size_t lane) {
    std::size_t room = 0;
    std::string_view text = texts.text(row, room);
    if (text.ends_with('\0')) return false;  // It would pass for the text without that.
    if (room < padded_.size()) text = {padded_.data(), text.copy(padded_.data(), text.size())};
    to_->read(*cells_, lane, text);
    return true;
  }

  void read_dictionary() {
    const FrameColumn& words = from_->dictionary();
    const bool is_text =
        words.kind() == FrameColumn::Kind::Text || words.kind() == FrameColumn::Kind::TextView;
    each([&](std::size_t lane, std::size_t row) {
      const auto index = static_cast<std::size_t>(from_->whole(row));
      return is_text && words.is_valid(index) && read_text(words, index, lane);
    });
  }

  void read_days() {
    each([&](std::size_t lane, std::size_t row) {
      const std::int64_t days = from_->whole(row) / from_->scale();
      return days * from_->scale() == from_->whole(row) && Date::from_days(days) &&
             to_->put_scaled(*cells_, lane, days);
    });
  }

  void read_wholes() {
    if (!to_->takes_any_number())
      return each([&](std::size_t lane, std::size_t row) {
        return read_by_bits(lane, row, static_cast<std::uint64_t>(from_->whole(row)));
      });
    each([&](std::size_t lane, std::size_t row) {
      const std::int64_t number = from_->whole(row);
      constexpr std::int64_t kMost = 99'999'999;  // even with the most places
      const bool is_small = number >= -kMost && number <= kMost && !to_->is_wide();
      if (!is_small || !to_->put_scaled(*cells_, lane, number * kPowersOfTen[to_->places()]))
        to_->put(*cells_, lane, {CellValue::Known, {std::max(number, -INT64_MAX)}});
      return true;
    });
  }

  void read_decimals() {
    each([&](std::size_t lane, std::size_t row) {
      std::int64_t digits = 0;
      if (!from_->small_decimal(row, digits)) return false;
      to_->put(*cells_, lane, {CellValue::Known, {digits, static_cast<unsigned>(from_->scale())}});
      return true;
    });
  }

  // As its shortest decimal, which is written d.ddde±xx.
  template <class Float>
  bool read_long_float(Float number, std::size_t lane) {
    if (!std::isfinite(number)) return std::isnan(number);
    std::array<char, 32> text{};
    const char* const end =
        std::to_chars(text.data(), text.data() + text.size(), std::abs(number), std::chars_format::scientific)
            .ptr;
    const char* at = text.data();
    std::int64_t digits = 0;
    int places = -1;
    for (; *at != 'e'; ++at) {
      if (*at == '.') continue;
      digits = 10 * digits + (*at - '0');
      ++places;
    }
    int exponent = 0;
    std::from_chars(at + (at[1] == '+' ? 2 : 1), end, exponent);
    if (places < exponent) return false;
    to_->put(*cells_, lane,
             {CellValue::Known, {number < 0 ? -digits : digits, static_cast<unsigned>(places - exponent)}});
    return true;
  }

  // No two decimals of up to `digits10` digits are the same float. So one that gives the float back is its
  // shortest, and floating point only proposes it.
  template <class Float, class Bits>
  void read_floats() {
    if (!to_->takes_any_number())
      return each(
          [&](std::size_t lane, std::size_t row) { return read_by_bits(lane, row, from_->at<Bits>(row)); });
    constexpr auto kMost = static_cast<double>(kPowersOfTen[std::numeric_limits<Float>::digits10]);
    each([&](std::size_t lane, std::size_t row) {
      const auto number = from_->at<Float>(row);
      if (to_->is_wide()) return read_long_float(number, lane);
      const auto scale = static_cast<double>(kPowersOfTen[to_->places()]);
      const double scaled = number * scale;
      if (!(std::abs(scaled) < kMost)) return std::isnan(number);
      const auto digits = static_cast<std::int64_t>(scaled + std::copysign(0.5, scaled));
      return static_cast<Float>(digits) / static_cast<Float>(scale) == number &&
             to_->put_scaled(*cells_, lane, digits);
    });
  }

  const FrameColumn* from_;
  InputColumn* to_;
  InputColumn::Cells* cells_;
  std::size_t first_;
  std::size_t count_;
  std::span<const Placement> members_;
  std::string json_;
  std::array<char, 2 * kWordBytes> padded_{};
};

}  // namespace

void fill_cells(const FrameColumn& from, InputColumn& to, std::size_t first_row,
                std::span<const Placement> members) {
  ColumnFiller(from, to, first_row, 0, members).fill();
}

FrameRows::FrameRows(const KnowledgeBase& kb, const Layout& layout, const ArrowSchema& schema,
                     MemberRows* members)
    : kb_(&kb), layout_(&layout), rows_({.format = "+s"}, {}, true), members_(members) {
  for (std::size_t place = 0; place < layout.columns.size(); ++place) {
    const Column& column = layout.columns[place];
    if (column.is_read())
      inputs_.push_back({place, {*schema.children[place], column.header, !column.has_members}});
  }
}

void FrameRows::read_into(const Fields& fields, RowGroup& group) {
  group_ = &group;
  for (Input& input : inputs_) {
    const Column& column = layout_->columns[input.place];
    const std::optional<std::size_t> field = fields.find(column.name);
    if (field && column.role == Column::Role::Input && !input.column.is_nested() &&
        !fields.all[*field].may_name_member)
      input.flat = &group.columns[*field];
  }
  const bool has_json = std::ranges::count(inputs_, nullptr, &Input::flat) != 0;
  are_members_direct_ = members_ != nullptr && members_->read_into(fields, group) && !has_json;
  if (has_json || (members_ != nullptr && !are_members_direct_))
    nested_.emplace(*kb_, *layout_, fields, group);
}

void FrameRows::bind(const ArrowArray& batch, std::size_t first_case) {
  first_case_ = first_case;
  rows_.bind(batch);
  for (Input& input : inputs_) input.column.bind(*batch.children[input.place], batch.offset);
}

void FrameRows::fill(std::size_t first, std::size_t count) {
  for (const Input& input : inputs_) {
    if (input.flat == nullptr) continue;
    ColumnFiller filler(input.column, *input.flat, first, count);
    if (nested_ || !filler.copy_truths()) filler.fill();
  }
  for (std::size_t lane = 0; lane < count && rows_.has_gaps(); ++lane) {
    if (!rows_.is_valid(first + lane)) group_->refused.set(lane);
  }
  if (are_members_direct_) members_->fill(first_case_ + first, count);
  if (!nested_) return;
  nested_->forget_if_many();
  for (std::size_t row = first; row < first + count; ++row) {
    json_ = "{";
    for (const Input& input : inputs_) {
      if (input.flat == nullptr) input.column.append_member(row, json_);
    }
    if (members_ != nullptr) members_->append_json(first_case_ + row, json_);
    const std::size_t size = json_.append("}").size();
    nested_->add_row({0, std::string_view(json_.append(2 * kWordBytes, '\n')).substr(0, size)});
  }
  if (members_ != nullptr) members_->note_slots(first_case_ + first, count);
}

std::string_view FrameRows::as_json(std::size_t row) {
  if (!rows_.is_valid(row)) return "{}";
  json_ = "{";
  for (const Input& input : inputs_) input.column.append_member(row, json_);
  if (members_ != nullptr) members_->append_json(first_case_ + row, json_);
  return json_ += '}';
}

}  // namespace hornbook
