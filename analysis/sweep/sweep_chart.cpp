// A sweep as SVG: a line for each numeric goal and a band for each other one, over one axis. Doubles only
// place things.
#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "analysis/sweep/sweep.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

constexpr double kChartWidth = 760;
constexpr double kPlotLeft = 84;
constexpr double kPlotRight = kChartWidth - 40;
constexpr double kPlotHeight = 140;
constexpr double kBandHeight = 22;
constexpr double kLetterWidth = 7;
constexpr std::array<const char*, 2> kStrokes{R"(stroke="#1d5fa8")",
                                              R"(stroke="#c2570c" stroke-dasharray="7 4")"};

class Chart {
 public:
  explicit Chart(const Sweep& sweep) : sweep_(&sweep) {}

  void write(std::ostream& out) {
    if (sweep_->curves.size() > 1) draw_legend();
    std::set<std::string> drawn;
    for (const bool numbers : {false, true}) {
      for (const Curves& curves : sweep_->curves) {
        for (const Curves::Goal& goal : curves.goals) {
          if (is_ordered(goal.type) != numbers || !drawn.insert(goal.name).second) continue;
          label(kPlotLeft, top_ += 22, goal.name, R"(font-weight="bold")");
          top_ += 10;
          numbers ? draw_lines(goal) : draw_bands(goal);
        }
      }
    }
    draw_axis();
    out << fmt::format(
               R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {0} {1}" width="{0}" height="{1}" role="img" font-family="sans-serif" font-size="12">)",
               kChartWidth, top_)
        << "\n<title>The goals as " << markup_text(sweep_->range.name.text()) << " varies</title>\n"
        << R"(<rect width="100%" height="100%" fill="white"/>)" << '\n'
        << body_ << "</svg>\n";
  }

 private:
  using Dot = std::pair<Number, std::optional<Number>>;  // The line breaks where there is no value.

  static double share(const Number& number, const Number& low, const Number& high) {
    return ((number - low) / (high - low)).approximate();
  }
  double x_of(const Number& at) const {
    return kPlotLeft + (kPlotRight - kPlotLeft) * share(at, sweep_->range.from, sweep_->range.to);
  }

  static std::size_t place_of(const Curves& curves, const Curves::Goal& goal) {
    return static_cast<std::size_t>(std::ranges::find(curves.goals, goal.name, &Curves::Goal::name) -
                                    curves.goals.begin());
  }

  void label(double x, double y, const std::string& text, std::string_view style = "") {
    body_ += fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" {}>{}</text>\n", x, y, style, markup_text(text));
  }
  void line(double x1, double y1, double x2, double y2, std::string_view style) {
    body_ += fmt::format("<path d=\"M{:.1f} {:.1f}L{:.1f} {:.1f}\" {}/>\n", x1, y1, x2, y2, style);
  }

  void draw_legend() {
    for (std::size_t i = 0; i < sweep_->curves.size(); ++i) {
      top_ += 18;
      line(kPlotLeft, top_ - 4, kPlotLeft + 30, top_ - 4,
           std::string(R"(stroke-width="2" )") + kStrokes.at(i));
      label(kPlotLeft + 38, top_, sweep_->curves[i].file);
    }
  }

  void draw_bands(const Curves::Goal& goal) {
    std::vector<Value> seen;
    for (std::size_t i = 0; i < sweep_->curves.size(); ++i) {
      const Curves& curves = sweep_->curves[i];
      const std::size_t place = place_of(curves, goal);
      if (place == curves.goals.size()) continue;
      if (sweep_->curves.size() > 1)
        line(kPlotLeft - 40, top_ + kBandHeight / 2, kPlotLeft - 10, top_ + kBandHeight / 2,
             std::string(R"(stroke-width="2" )") + kStrokes.at(i));
      double left = kPlotLeft;
      double labelled_to = 0;
      Value value = curves.points.front().values[place];
      for (const Curves::Change& change : curves.changes) {
        if (change.goal != place) continue;
        const double x = x_of(change.at);
        draw_stretch(std::exchange(left, x), x, std::exchange(value, change.after), seen);
        const std::string text = sweep_->place_text(change);
        const double half = kLetterWidth * static_cast<double>(display_width(text)) / 2;
        const double middle =
            std::clamp(x, std::min(half, kChartWidth / 2), std::max(kChartWidth - half, kChartWidth / 2));
        body_ += "<g><title>" + markup_text(sweep_->change_text(curves, change)) + "</title>\n";
        line(x, top_, x, top_ + kBandHeight + 4, R"(stroke="black")");
        if (middle - half >= labelled_to)
          label(middle, top_ + kBandHeight + 16, text, R"(text-anchor="middle")");
        if (middle - half >= labelled_to) labelled_to = middle + half;
        body_ += "</g>\n";
      }
      draw_stretch(left, kPlotRight, value, seen);
      top_ += kBandHeight + 22;
    }
  }

  void draw_stretch(double left, double right, const Value& value, std::vector<Value>& seen) {
    constexpr std::array<std::string_view, 5> kFills{"#cfe3f7", "#fde3c8", "#e2d9f3", "#d3efe9", "#f7f0c4"};
    if (std::ranges::count(seen, value) == 0) seen.push_back(value);
    std::string_view fill =
        kFills.at(static_cast<std::size_t>(std::ranges::find(seen, value) - seen.begin()) % kFills.size());
    if (!std::holds_alternative<std::string>(value))
      fill = value == Value(true) ? "#c9e7cd" : (is_known(value) ? "#f6d5d5" : "#eeeeee");
    const std::string text = value_text(value);
    body_ += fmt::format(
        "<rect x=\"{:.1f}\" y=\"{:.1f}\" width=\"{:.1f}\" height=\"{}\" "
        "fill=\"{}\"><title>{}</title></rect>\n",
        left, top_, right - left, kBandHeight, fill, markup_text(text));
    if (right - left > kLetterWidth * static_cast<double>(display_width(text)))
      label((left + right) / 2, top_ + 15, text, R"(text-anchor="middle")");
  }

  // Both sides of each jump are among them, so that a cliff stands upright.
  static std::vector<Dot> dots_of(const Curves& curves, std::size_t goal) {
    std::map<std::pair<Number, int>, std::optional<Number>> dots;
    if (goal == curves.goals.size()) return {};
    for (const Curves::Point& point : curves.points) dots[{point.at, 0}] = encoded(point.values[goal]);
    const auto add = [&](const Curves::Change& change, const Value& before, const Value& after) {
      dots[{change.at, change.is_included ? -1 : 0}] = encoded(before);
      dots[{change.at, change.is_included ? 0 : 1}] = encoded(after);
    };
    for (const Curves::Change& change : curves.changes) {
      const auto jump = std::ranges::find(change.jumps, goal, &Curves::Jump::goal);
      if (jump != change.jumps.end()) add(change, jump->before, jump->after);
    }
    for (const Curves::Change& cliff : curves.cliffs) {
      if (cliff.goal == goal) add(cliff, cliff.before, cliff.after);
    }
    std::vector<Dot> ordered;
    ordered.reserve(dots.size());
    for (const auto& [place, value] : dots) ordered.emplace_back(place.first, value);
    return ordered;
  }

  void draw_lines(const Curves::Goal& goal) {
    std::vector<std::vector<Dot>> lines;
    std::set<Number> values;
    for (const Curves& curves : sweep_->curves) {
      for (const auto& [at, value] : lines.emplace_back(dots_of(curves, place_of(curves, goal)))) {
        if (value) values.insert(*value);
      }
    }
    if (values.empty()) return label(kPlotLeft, top_ += 12, "unknown throughout");
    if (goal.type == Type::Number) values.emplace();
    const Number span = values.size() == 1 ? Number(1) : *values.rbegin() - *values.begin();
    const Number step = std::max(round_step(span, 5), Number(scale_of(goal.type).is_whole ? 1 : 0));
    const Number low = (*values.begin() / step).floor() * step;
    const Number high = std::max(low + step, -(-*values.rbegin() / step).floor() * step);
    const auto y_of = [&](const Number& value) { return top_ + kPlotHeight * (1 - share(value, low, high)); };
    for (Number tick = low; tick <= high; tick = tick + step) {
      line(kPlotLeft, y_of(tick), kPlotRight, y_of(tick), R"(stroke="#dddddd")");
      label(kPlotLeft - 8, y_of(tick) + 4,
            goal.type == Type::Number ? with_unit(tick, goal.unit) : value_text(decoded(tick, goal.type)),
            R"(text-anchor="end")");
    }
    for (std::size_t i = 0; i < lines.size(); ++i) {
      for (const Curves::Change& change : sweep_->curves[i].changes)
        line(x_of(change.at), top_, x_of(change.at), top_ + kPlotHeight,
             R"(stroke="#888888" stroke-dasharray="2 3")");
      std::string path;
      char command = 'M';
      for (const auto& [at, value] : lines[i]) {
        if (value) path += fmt::format("{}{:.1f} {:.1f}", command, x_of(at), y_of(*value));
        command = value ? 'L' : 'M';
      }
      body_ += fmt::format("<path d=\"{}\" fill=\"none\" stroke-width=\"2\" {}/>\n", path, kStrokes.at(i));
    }
    top_ += kPlotHeight + 8;
  }

  void draw_axis() {
    const SweepRange& range = sweep_->range;
    const Number step = std::max(round_step(range.to - range.from, 8),
                                 Number(range.step == Number(1) || range.type == Type::Date ? 1 : 0));
    top_ += 6;
    line(kPlotLeft, top_, kPlotRight, top_, R"(stroke="black")");
    for (Number tick = -(-range.from / step).floor() * step; tick <= range.to; tick = tick + step) {
      line(x_of(tick), top_, x_of(tick), top_ + 5, R"(stroke="black")");
      label(x_of(tick), top_ + 19, sweep_->shown(tick), R"(text-anchor="middle")");
    }
    label((kPlotLeft + kPlotRight) / 2, top_ + 40, range.name.text(),
          R"(text-anchor="middle" font-weight="bold")");
    top_ += 52;
  }

  const Sweep* sweep_;
  std::string body_;
  double top_ = 0;  // of what is drawn next
};

}  // namespace

void write_svg(const Sweep& sweep, std::ostream& out) { Chart(sweep).write(out); }

}  // namespace hornbook
