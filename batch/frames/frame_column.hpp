// One Arrow array, cell by cell.
#pragma once

#include <cstring>
#include <string>
#include <vector>

#include "batch/frames/arrow.hpp"
#include "kb/number.hpp"

namespace hornbook {

class FrameColumn {
 public:
  enum class Kind : std::uint8_t {
    Null,
    Truth,
    ByteTruth,
    Signed,
    Unsigned,
    Float,
    Decimal,
    Time,  // A date is a time that is counted in days.
    Text,
    TextView,
    Dictionary,
    Runs,  // of equal values
    List,
    FixedList,
    Struct,
    Json,        // texts that the Python package has made of objects
    Unreadable,  // a member, which does no harm unless the base asks about it
  };

  // A type that can hold no facts is an InputError, if it is surely read.
  FrameColumn(const ArrowSchema& schema, const std::string& header, bool is_surely_read);
  void bind(const ArrowArray& array, std::int64_t parent_offset = 0);

  Kind kind() const { return kind_; }
  std::size_t width() const { return width_; }  // of a value, an offset or an index, in bytes
  bool is_nested() const {
    return kind_ == Kind::Dictionary || kind_ == Kind::Runs ? parts_.back().is_nested() : kind_ >= Kind::List;
  }
  bool has_gaps() const { return validity_ != nullptr; }
  bool is_valid(std::size_t row) const { return validity_ == nullptr || bit(validity_, row); }

  template <class T>
  T at(std::size_t row) const {
    T value{};
    std::memcpy(&value, values_ + (offset_ + row) * sizeof(T), sizeof(T));
    return value;
  }
  bool truth(std::size_t row) const { return bit(values_, row); }
  std::uint64_t truths(std::size_t row, std::size_t count) const {
    return bits(values_, row, count);
  }  // up to 64
  std::uint64_t valid_ones(std::size_t row, std::size_t count) const { return bits(validity_, row, count); }
  std::int64_t whole(std::size_t row) const {
    if (width_ == 8) return at<std::int64_t>(row);
    if (width_ == 4) return is_signed_ ? std::int64_t{at<std::int32_t>(row)} : at<std::uint32_t>(row);
    if (width_ == 2) return is_signed_ ? std::int64_t{at<std::int16_t>(row)} : at<std::uint16_t>(row);
    return is_signed_ ? std::int64_t{at<std::int8_t>(row)} : at<std::uint8_t>(row);
  }
  bool small_decimal(std::size_t row, std::int64_t& digits) const;  // false if it takes more than 64 bits
  std::int64_t scale() const {
    return scale_;
  }  // a decimal's places, a day's ticks, or a fixed list's length
  const FrameColumn& dictionary() const { return parts_[0]; }

  // `room` is the count of bytes that can be read from its start.
  std::string_view text(std::size_t row, std::size_t& room) const;
  void append_json(std::size_t row, std::string& out) const;
  void append_member(std::size_t row, std::string& object) const;  // with its name, and a comma if need be

 private:
  bool bit(const char* bits, std::size_t row) const {
    return (static_cast<unsigned char>(bits[(offset_ + row) / 8]) >> ((offset_ + row) % 8) & 1U) != 0;
  }
  std::uint64_t bits(const char* all, std::size_t row, std::size_t count) const;
  void append_decimal(std::size_t row, std::string& out) const;
  void append_time(std::size_t row, std::string& out) const;
  std::size_t run_at(std::size_t row) const;

  Kind kind_ = Kind::Null;
  std::size_t width_ = 0;
  bool is_signed_ = true;
  std::int64_t scale_ = 0;
  std::vector<FrameColumn> parts_;  // a struct's members, a list's items, or a dictionary's values
  std::string key_;                 // as JSON, with its colon

  const ArrowArray* array_ = nullptr;
  std::size_t offset_ = 0;
  const char* validity_ = nullptr;
  const char* values_ = nullptr;
  std::size_t text_bytes_ = 0;
};

}  // namespace hornbook
