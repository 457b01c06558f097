// Safe writing: a file is replaced only when its new content is whole.
#pragma once

#include <ostream>
#include <streambuf>
#include <string>
#include <vector>

namespace hornbook {

// A failed write (a full disk, a closed pipe) throws an InputError from the stream operation itself.
class OutputFile : private std::streambuf {
 public:
  explicit OutputFile(const std::string& path);
  OutputFile(int descriptor, std::string name);  // stays open afterwards
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile() override;  // discards what was not committed

  std::ostream& stream() { return stream_; }
  void commit();

 private:
  int_type overflow(int_type next) override;
  int sync() override;
  void open_beside(const std::string& path);
  bool name_unnamed();
  [[noreturn]] void fail() const;

  std::string name_;
  std::string target_;     // empty when writing in place
  std::string temporary_;  // empty while the new file has no name
  int descriptor_ = -1;
  bool owned_ = false;
  std::size_t unsynced_ = 0;
  std::vector<char> buffer_;
  std::ostream stream_{this};
};

}  // namespace hornbook
