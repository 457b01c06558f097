#include "tests/helpers/helpers.hpp"

namespace hornbook {
namespace {

Number number(std::string_view text) { return Number::parse(text).value_or(Number(-999)); }

TEST(Number, BehavesAsOnPaper) {
  EXPECT_EQ(number("0.1") + number("0.2"), number("0.3"));
  EXPECT_EQ((number("9223372036854775807") * number("10.5")).text(), "96845406386975145973.5");
  EXPECT_EQ((number("1") / number("-8")).text(), "-0.125");
  EXPECT_EQ((number("160") / number("7")).display(), "22.857…");
  EXPECT_EQ(number("-1.5e-3").floor(), Number(-1));
  for (const char* text : {"", "-", ".", "1.2.3", "1e", "0x10", "nan", "1,5"})
    EXPECT_FALSE(Number::parse(text)) << text;
}

TEST(Number, LargeFractionsStayInLowestTerms) {
  model::Dice dice(1);
  const auto draw = [&] {
    const auto part = [&] {
      return Number(dice.pick(std::array{2, 6, -15, 35, 77})).power(dice.below(40)).value_or(Number());
    };
    const Number above = part();
    return above / part();
  };
  for (unsigned i = 0; i < seeds(300); ++i) {
    const Number a = draw();
    const Number b = draw();
    EXPECT_EQ((a + b - b).fraction(), a.fraction());
    EXPECT_EQ((a * b / b).fraction(), a.fraction());
    EXPECT_EQ((a * b - b * a).fraction(), Number().fraction());
  }
}

TEST(Number, RepeatedSquaringEndsAsUnknown) {
  std::string rules = "let s0 = x\nif s60 > 0 then g\n";
  for (int i = 0; i < 60; ++i)
    rules += "let s" + std::to_string(i + 1) + " = s" + std::to_string(i) + " * s" + std::to_string(i) + "\n";
  EXPECT_EQ(value(rules, "x = 3", "g"), "unknown");
}

}  // namespace
}  // namespace hornbook
