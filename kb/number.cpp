#include "kb/number.hpp"

#include <array>
#include <bit>
#include <boost/multiprecision/cpp_int.hpp>
#include <charconv>
#include <cstdlib>
#include <numeric>

#include "support/text.hpp"

namespace hornbook {
namespace {

namespace mp = boost::multiprecision;
using Integer = mp::number<mp::cpp_int_backend<>, mp::et_off>;

constexpr unsigned kMaxBits = 16000;
constexpr std::size_t kSmallDigits = 18;
constexpr std::size_t kTextDigits = 20;

bool all_digits(std::string_view text) { return std::ranges::all_of(text, is_digit); }
bool fits(const Integer& number) { return abs(number) <= std::numeric_limits<std::int64_t>::max(); }
Integer power_of_ten(std::size_t exponent) { return pow(Integer(10), static_cast<unsigned>(exponent)); }

// Euclid's, because the `gcd` of Boost 1.75 can loop for ever.
Integer common_divisor(Integer one, Integer other) {
  while (!fits(one) || !fits(other)) {
    if (other == 0) return one;
    one %= other;
    one.swap(other);
  }
  return std::gcd(one.convert_to<std::int64_t>(), other.convert_to<std::int64_t>());
}

// By Newton's method, from above.
std::optional<Integer> whole_root(const Integer& number, std::uint64_t degree) {
  if (number <= 1) return number;
  if (degree > msb(number)) return std::nullopt;
  const auto times = static_cast<unsigned>(degree);
  for (Integer root = Integer(1) << (msb(number) / times + 1);;) {
    const Integer next = ((times - 1) * root + number / pow(root, times - 1)) / times;
    if (next >= root) return pow(root, times) == number ? std::optional(root) : std::nullopt;
    root = next;
  }
}

bool take_sign(std::string_view& text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  return negative;
}

// Removes "e-3" from the end of the text.
std::optional<int> take_exponent(std::string_view& text) {
  const auto mark = std::ranges::find(text, 'e', lower);
  if (mark == text.end()) return 0;
  std::string_view digits(mark + 1, text.end());
  text = {text.begin(), mark};
  const bool negative = take_sign(digits);
  if (digits.empty() || digits.size() > 3 || !all_digits(digits)) return std::nullopt;
  int exponent = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), exponent);
  return negative ? -exponent : exponent;
}

// Long division, until `shown` digits have come to `significant`, with at least three places.
template <class Whole, class Out>
Out write_places(Out out, Whole rest, const Whole& below, std::size_t shown, std::size_t significant) {
  for (std::size_t places = 0; rest != 0 && (shown < significant || places < 3); ++places) {
    rest *= 10;
    const auto digit = static_cast<int>(rest / below);
    rest %= below;
    *out++ = static_cast<char>('0' + digit);
    if (shown != 0 || digit != 0) ++shown;
  }
  return out;
}

}  // namespace

struct Number::Big {
  Integer numerator;
  Integer denominator;
};

Number::Big Number::big() const { return big_ ? *big_ : Big{numerator_, denominator_}; }

Number Number::from(const Big& big) {
  const Integer common = common_divisor(abs(big.numerator), big.denominator);
  return from_lowest({big.numerator / common, big.denominator / common});
}

Number Number::from_lowest(Big lowest) {
  Number number;
  if (fits(lowest.numerator) && fits(lowest.denominator)) {
    number.numerator_ = lowest.numerator.convert_to<std::int64_t>();
    number.denominator_ = lowest.denominator.convert_to<std::int64_t>();
  } else {
    number.big_ = std::make_shared<const Big>(std::move(lowest));
  }
  return number;
}

// Nothing if either part needs more than 64 bits.
std::optional<Number> Number::small(Int128 numerator, Int128 denominator) {
  constexpr Int128 kMost = std::numeric_limits<std::int64_t>::max();
  if (numerator > kMost || numerator < -kMost || denominator > kMost || denominator < -kMost)
    return std::nullopt;
  Number number(static_cast<std::int64_t>(numerator));
  if (denominator == 1) return number;
  const auto below = static_cast<std::int64_t>(denominator);
  const std::int64_t common = std::gcd(number.numerator_, below) * (below < 0 ? -1 : 1);
  number.numerator_ /= common;
  number.denominator_ = below / common;
  return number;
}

std::optional<Number> Number::parse(std::string_view text, std::size_t most_digits) {
  const int sign = take_sign(text) ? -1 : 1;
  const std::optional<int> exponent = take_exponent(text);
  const std::string_view whole = text.substr(0, text.find('.'));
  const std::string_view fraction = text.substr(std::min(whole.size() + 1, text.size()));
  const std::size_t length = whole.size() + fraction.size();
  if (!exponent || length == 0 || length > most_digits || !all_digits(whole) || !all_digits(fraction)) {
    return std::nullopt;
  }
  const auto digits_as = [&](auto sum) {
    for (const char c : text) sum = c == '.' ? sum : sum * 10 + (c - '0');
    return sum * sign;
  };
  if (*exponent == 0 && length <= kSmallDigits) {
    Number number(digits_as(std::int64_t{0}));
    if (fraction.empty()) return number;
    for (std::size_t i = 0; i < fraction.size(); ++i) number.denominator_ *= 10;
    const std::int64_t common = std::gcd(number.numerator_, number.denominator_);
    number.numerator_ /= common;
    number.denominator_ /= common;
    return number;
  }
  return from({digits_as(Integer(0)) * power_of_ten(static_cast<std::size_t>(std::max(*exponent, 0))),
               power_of_ten(fraction.size() + static_cast<std::size_t>(std::max(-*exponent, 0)))});
}

Number Number::operator+(const Number& other) const {
  if (!big_ && !other.big_) {
    if (auto result = small(Int128{numerator_} * other.denominator_ + Int128{other.numerator_} * denominator_,
                            Int128{denominator_} * other.denominator_))
      return *std::move(result);
  }
  const Big a = big();
  const Big b = other.big();
  // Here and in a product, cancelling first keeps the divisors small, and finding those is most of the work
  // (Knuth, section 4.5.1).
  const Integer shared = common_divisor(a.denominator, b.denominator);
  const Integer sum = a.numerator * (b.denominator / shared) + b.numerator * (a.denominator / shared);
  const Integer common = common_divisor(abs(sum), shared);
  return from_lowest({sum / common, a.denominator / shared * (b.denominator / common)});
}

Number Number::operator*(const Number& other) const {
  if (!big_ && !other.big_) {
    if (auto result = small(Int128{numerator_} * other.numerator_, Int128{denominator_} * other.denominator_))
      return *std::move(result);
  }
  const Big a = big();
  const Big b = other.big();
  const Integer one = common_divisor(abs(a.numerator), b.denominator);
  const Integer another = common_divisor(abs(b.numerator), a.denominator);
  return from_lowest(
      {a.numerator / one * (b.numerator / another), a.denominator / another * (b.denominator / one)});
}

Number Number::operator/(const Number& other) const {
  if (!big_ && !other.big_) {
    if (auto result = small(Int128{numerator_} * other.denominator_, Int128{denominator_} * other.numerator_))
      return *std::move(result);
  }
  const Big divisor = other.big();
  return *this * from_lowest({divisor.denominator * divisor.numerator.sign(), abs(divisor.numerator)});
}

Number Number::operator-() const {
  if (big_) return from_lowest({-big_->numerator, big_->denominator});
  Number negative = *this;
  negative.numerator_ = -numerator_;
  return negative;
}

std::optional<Number> Number::power(std::uint64_t exponent) const {
  const Big a = big();
  const std::size_t bits = msb(std::max<Integer>(abs(a.numerator), a.denominator));
  if (bits == 0) return exponent == 0 ? Number(1) : (exponent % 2 == 0 ? *this * *this : *this);
  if (exponent > kMaxBits / bits) return std::nullopt;
  return from_lowest({pow(a.numerator, static_cast<unsigned>(exponent)),
                      pow(a.denominator, static_cast<unsigned>(exponent))});
}

std::optional<Number> Number::exact_root(std::uint64_t degree) const {
  const Big a = big();
  const std::optional<Integer> above = whole_root(a.numerator, degree);
  const std::optional<Integer> below = above ? whole_root(a.denominator, degree) : std::nullopt;
  return above && below ? std::optional(from_lowest({*above, *below})) : std::nullopt;
}

Number Number::square_root() const {
  if (const std::optional<Number> root = exact_root(2)) return *root;
  const Big a = big();
  // With one digit more than is kept. The root is no fraction, so it is never halfway.
  constexpr int kDigits = 30;
  const Integer least = pow(Integer(10), kDigits);
  int places = kDigits -
               (static_cast<int>(msb(a.numerator)) - static_cast<int>(msb(a.denominator))) * 1505 / 10'000 +
               2;
  const auto power = [](int exponent) {
    return pow(Integer(10), static_cast<unsigned>(std::max(exponent, 0)));
  };
  Integer digits = sqrt(a.numerator * power(2 * places) / (a.denominator * power(-2 * places)));
  for (; digits >= 10 * least; --places) digits /= 10;
  return from({(digits + 5) / 10 * power(1 - places), power(places - 1)});
}

std::pair<std::string, std::string> Number::fraction() const {
  const Big a = big();
  return {a.numerator.str(), a.denominator.str()};
}

Number Number::floor() const {
  if (!big_) return Number(numerator_ / denominator_ - (numerator_ % denominator_ < 0 ? 1 : 0));
  const Big a = big();
  const bool rounded_up = a.numerator % a.denominator < 0;
  return from({a.numerator / a.denominator - (rounded_up ? 1 : 0), 1});
}

std::strong_ordering Number::operator<=>(const Number& other) const {
  if (!big_ && !other.big_) {
    return static_cast<Int128>(numerator_) * other.denominator_ <=>
           static_cast<Int128>(other.numerator_) * denominator_;
  }
  const Big a = big();
  const Big b = other.big();
  return (a.numerator * b.denominator).compare(b.numerator * a.denominator) <=> 0;
}

bool Number::is_too_large() const { return big_ && msb(abs(big_->numerator) + big_->denominator) > kMaxBits; }

double Number::approximate() const { return nearest_double(text()); }

// Not every library has `from_chars` for doubles. Without a point, `strtod` reads the same in every locale.
double nearest_double(std::string_view decimal) {
  const std::size_t point = std::min(decimal.find('.'), decimal.size());
  const std::string_view places = decimal.substr(std::min(point + 1, decimal.size()));
  std::string digits(decimal.substr(0, point));
  digits.append(places).append("e-").append(std::to_string(places.size()));
  return std::strtod(digits.c_str(), nullptr);
}

std::string Number::text() const {
  if (big_) return digits(kTextDigits, "");
  std::array<char, kLongestFraction> text{};
  return {text.data(), write_fraction(text.data(), numerator_, denominator_)};
}

std::string Number::display() const { return digits(5, "…"); }

std::string Number::digits(std::size_t significant, std::string_view mark) const {
  if (!big_ && denominator_ == 1) return std::to_string(numerator_);
  const Big a = big();
  Integer odd_part = a.denominator >> lsb(a.denominator);
  while (odd_part % 5 == 0) odd_part /= 5;
  const bool ends = odd_part == 1;

  const Integer whole = abs(a.numerator) / a.denominator;
  const Integer rest = abs(a.numerator) % a.denominator;
  std::string result = (a.numerator < 0 ? "-" : "") + whole.str() + (rest == 0 ? "" : ".");
  write_places(std::back_inserter(result), rest, a.denominator, whole == 0 ? 0 : whole.str().size(),
               ends ? SIZE_MAX : significant);
  return ends ? result : result.append(mark);
}

char* write_fraction(char* out, std::int64_t numerator, std::int64_t positive_denominator, char mark) {
  constexpr std::ptrdiff_t kWholeDigits = 20;
  const auto above =
      numerator < 0 ? 0 - static_cast<std::uint64_t>(numerator) : static_cast<std::uint64_t>(numerator);
  const auto below = static_cast<std::uint64_t>(positive_denominator);
  *out = '-';
  char* const first = numerator < 0 ? out + 1 : out;
  const std::uint64_t whole = above / below;
  const std::uint64_t rest = above % below;
  out = std::to_chars(first, first + kWholeDigits, whole).ptr;
  if (rest == 0) return out;
  const std::size_t shown = whole == 0 ? 0 : static_cast<std::size_t>(out - first);
  *out++ = mark;
  std::uint64_t odd_part = below >> static_cast<unsigned>(std::countr_zero(below));
  while (odd_part % 5 == 0) odd_part /= 5;
  const std::size_t significant = odd_part == 1 || rest % odd_part == 0 ? SIZE_MAX : kTextDigits;
  __extension__ using Wider = unsigned __int128;
  return below <= UINT64_MAX / 10 ? write_places(out, rest, below, shown, significant)
                                  : write_places<Wider>(out, rest, below, shown, significant);
}

Number Number::of_fraction(Int128 numerator, Int128 positive_denominator) {
  if (const std::optional<Number> number = small(numerator, positive_denominator)) return *number;
  return from({Integer(numerator), Integer(positive_denominator)});
}

// A sum of long decimals is one too, and then its digits only need a mark.
char* write_wide_fraction(char* out, Int128 numerator, Int128 positive_denominator, char mark) {
  constexpr std::int64_t kPiece = 1'000'000'000'000'000'000;
  std::size_t places = 0;
  Int128 power = 1;
  for (; power < positive_denominator && places < 2 * kSmallDigits; ++places) power *= 10;
  const Int128 size = numerator < 0 ? -numerator : numerator;
  if (power != positive_denominator || size >= Int128{kPiece} * kPiece) {
    std::string text = Number::of_fraction(numerator, positive_denominator).text();
    std::ranges::replace(text, '.', mark);
    return std::ranges::copy(text, out).out;
  }
  std::array<char, 3 * kSmallDigits> digits{};
  digits.fill('0');
  const auto put = [&](std::int64_t piece, std::size_t end) {
    std::array<char, kSmallDigits> own{};
    std::copy_backward(own.data(), std::to_chars(own.data(), own.data() + own.size(), piece).ptr,
                       digits.data() + end);
  };
  const auto high = static_cast<std::int64_t>(size / kPiece);
  put(high, 2 * kSmallDigits);
  put(static_cast<std::int64_t>(size - Int128{high} * kPiece), 3 * kSmallDigits);
  const std::string_view all(digits.data(), digits.size());
  const std::size_t point = all.size() - places;
  const std::size_t first = std::min(all.find_first_not_of('0'), point - 1);
  if (numerator < 0) *out++ = '-';
  out = std::ranges::copy(all.substr(first, point - first), out).out;
  const std::size_t last = all.find_last_not_of('0');
  if (last == std::string_view::npos || last < point) return out;
  *out++ = mark;
  return std::ranges::copy(all.substr(point, last + 1 - point), out).out;
}

}  // namespace hornbook
