// Slips of an editor's kind, which a change of single bytes hardly ever makes. The input picks an example and
// one of its tests. Each further five bytes delete, repeat or swap whole lines or words.
#include <filesystem>
#include <set>

#include "support/platform/input_file.hpp"
#include "support/text.hpp"
#include "tests/fuzz/exercise.hpp"

namespace hornbook {
namespace {

struct Example {
  std::string path;
  std::string text;
};

std::vector<Example> read_examples() {
  std::set<std::filesystem::path> paths;
  for (const auto& entry : std::filesystem::directory_iterator(HORNBOOK_SOURCE "/examples")) {
    if (entry.path().extension() == ".rules") paths.insert(entry.path());
  }
  std::vector<Example> examples;
  examples.reserve(paths.size());
  for (const std::filesystem::path& path : paths)
    examples.push_back({path, std::string(InputFile(path).read_all())});
  return examples;
}

// Each piece ends with its mark, so that joining them gives the text back.
std::vector<std::string> pieces_of(std::string_view text, std::string_view marks) {
  std::vector<std::string> pieces;
  while (!text.empty()) {
    const std::size_t size = std::min(text.find_first_of(marks), text.size() - 1) + 1;
    pieces.emplace_back(text.substr(0, size));
    text.remove_prefix(size);
  }
  return pieces;
}

std::string slipped(const std::string& text, std::string_view slip) {
  const auto byte = [&](std::size_t at) { return std::size_t{static_cast<unsigned char>(slip[at])}; };
  std::vector<std::string> pieces = pieces_of(text, byte(0) % 2 == 0 ? "\n" : " \n");
  if (pieces.empty()) return text;
  const std::size_t one = (256 * byte(1) + byte(2)) % pieces.size();
  const std::size_t other = (one + 256 * byte(3) + byte(4)) % pieces.size();
  switch (byte(0) / 2 % 5) {
    case 0: pieces[one].clear(); break;
    case 1: pieces[other] += pieces[one]; break;
    case 2: std::swap(pieces[one], pieces[other]); break;
    case 3: std::swap(pieces[one], pieces[(one + 1) % pieces.size()]); break;
    default: pieces[one] += std::string(pieces[one]);
  }
  return joined(pieces, "");
}

}  // namespace

void fuzz(std::string_view input) {
  constexpr std::size_t kSlipBytes = 5;
  constexpr std::size_t kMostSlips = 8;
  static const std::vector<Example> examples = read_examples();
  if (input.size() < 2) return;
  const Example& example = examples[static_cast<unsigned char>(input[0]) % examples.size()];
  std::string text = example.text;
  for (std::string_view rest = input.substr(2, kMostSlips * kSlipBytes); rest.size() >= kSlipBytes;
       rest.remove_prefix(kSlipBytes))
    text = slipped(text, rest);
  exercise(load_text(example.path, text, {.max_instances = kLargest}), static_cast<unsigned char>(input[1]));
}

}  // namespace hornbook
