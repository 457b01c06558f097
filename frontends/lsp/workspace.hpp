// The open documents, and the bases that they are part of. A base is compiled when it is next wanted.
#pragma once

#include "frontends/lsp/inclusions.hpp"
#include "frontends/lsp/notices.hpp"
#include "rules_lang/editing/index.hpp"

namespace hornbook {

struct OpenDocument {
  std::string uri;
  std::string text;  // as the editor has it, line ends and all
  Json version{};
  std::string real_path{};
};

// Watching files is optional in the protocol, so each request looks for changes itself.
using FileStamp = std::pair<std::filesystem::file_time_type, std::uintmax_t>;

bool is_rule_text(const std::string& path);  // and no table or catalogue

struct OpenBase {
  std::size_t revision = 0;  // Each change to any of its files gives it a new one.
  bool is_compiled = false;
  bool wants_review = false;         // its tests and `check`
  std::optional<Program> program{};  // as it last compiled
  bool is_sound = false;             // so `program` is of the present texts
  Notices notices{};
  Notices review{};
  std::set<std::string> files{};
  std::map<std::string, FileStamp> stamps{};  // of those that were read from disk
  std::optional<WordIndex> index{};
};

class Workspace {
 public:
  void add_folder(const std::string& path) { folders_.push_back(path); }
  void open(const std::string& path, OpenDocument document);
  OpenDocument& edit(const std::string& path);       // throws RpcError if it is not open
  void save(const std::vector<std::string>& paths);  // or they have changed on disk
  bool notice_changes();                             // on disk; whether there were any
  void read_afresh();                                // for an edit that must miss nothing
  void close(const std::string& path);

  const OpenDocument* document(const std::string& path) const;
  std::string as_opened(const std::string& path) const;  // which may be through another link
  std::string uri_for(const std::string& path) const;
  std::map<std::string, OpenBase>& bases() { return bases_; }  // by their main files

  // With `everywhere`, also those that include a base of its own.
  std::vector<std::string> bases_of(const std::string& path, bool everywhere = false) const;
  // Those that hold this file, or another in which one of them has the symbol.
  std::vector<std::string> bases_sharing(const std::string& path, const Symbol& symbol);
  OpenBase& compiled(const std::string& main);
  const WordIndex& index(const std::string& main);
  void drop_unused_bases();

 private:
  void look_around(Inclusions::Reach reach);
  void stamp(OpenBase& base, const std::string& path) const;
  void outdate(const std::string& path, bool wants_review);
  Sources open_texts() const;
  static TextBuffer text_of(const std::string& path, const Sources& open);

  std::vector<std::string> folders_;
  std::map<std::string, OpenDocument> documents_;
  std::map<std::string, OpenBase> bases_;
  Inclusions inclusions_;
  std::size_t revisions_ = 0;
};

}  // namespace hornbook
