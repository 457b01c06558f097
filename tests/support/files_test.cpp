#include "support/decoder.hpp"
#include "support/platform/output_file.hpp"
#include "support/text.hpp"
#include "tests/helpers/helpers.hpp"

namespace hornbook {
namespace {

using namespace std::string_literals;

TEST(Decoder, GivesTheSameTextWhereverThePiecesAreCut) {
  const std::vector<std::string> forms{"né€\nb\n", "\xEF\xBB\xBFné€\r\nb\r", "n\xE9\x80\r\nb\n",
                                       "\xFF\xFEn\0\xE9\0\xAC\x20\r\0\n\0b\0\n\0"s,
                                       "\xFE\xFF\0n\0\xE9\x20\xAC\0\n\0b\0\n"s};
  for (const std::string& form : forms) {
    for (std::size_t size = 1; size <= form.size(); ++size) {
      Decoder decoder("file");
      std::string text;
      for (std::size_t at = 0; at < form.size(); at += size) {
        TextBuffer piece(std::string_view(form).substr(at, size));
        decoder.decode(piece, at + size >= form.size());
        text += piece;
      }
      EXPECT_EQ(text, "né€\nb\n") << size;
    }
  }
}

TEST(Decoder, RefusesWhatIsNotText) {
  for (const std::string& bytes :
       {"\x7F\x45LF\2\1\1\0\0\0\0\0\0"s, "\x1F\x8B\x08 packed"s, "é and then \xE9 alone"s,
        "\xE9 alone and then é"s, "\xCC\xEE\xF1\xEA\xE2\xE0 in Cyrillic"s})
    EXPECT_THROW(decoded("file", bytes), InputError);
}

TEST(OutputFile, ReplacesAFileOnlyWhenWhole) {
  const Scratch folder;
  const std::string path = folder.write("out", "old");
  OutputFile(path).stream() << repeated("half", 100'000);
  EXPECT_EQ(read_file(path), "old");
  OutputFile whole(path);
  whole.stream() << "new";
  whole.commit();
  EXPECT_EQ(read_file(path), "new");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path("")), {}), 1);
}

TEST(Text, CannotDriveATerminal) {
  EXPECT_EQ(printable("a\x1b[2J\xC2\x9B\xFF"), "a<U+001B>[2J<U+009B>\uFFFD");
}

TEST(Files, AWriteClearsAwayWhatAKilledOneLeft) {
  const Scratch folder;
  const std::string path = folder.write("answers.json", "old");
  const std::string left =
      folder.write(".hornbook-" + std::to_string(std::hash<std::string>()("answers.json")), "half");
  OutputFile file(path);
  file.stream() << "new";
  file.commit();
  EXPECT_EQ(read_file(path), "new");
  EXPECT_FALSE(std::filesystem::exists(left));
}

}  // namespace
}  // namespace hornbook
