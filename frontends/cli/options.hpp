// The command line, parsed.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace hornbook {

struct Options {
  std::string command;
  std::string base;
  std::string other;               // the base to compare it with
  std::string name;                // of the name asked about
  std::string file;                // a proof or a table
  std::vector<std::string> files;  // to format, or of tests to import
  bool only_check = false;
  std::string format;
  std::string output;
  bool verbose = false;

  std::vector<std::string> given;
  std::vector<std::string> facts;
  bool closed_world = false;
  std::optional<std::size_t> max_instances;

  bool all = false;
  std::vector<std::string> goals;
  std::string session;
  std::size_t depth = 3;
  std::size_t limit = 5;
  std::size_t effort = 1;
  bool strict = false;
  std::vector<std::string> kept;
  bool no_instead = false;

  std::string encoding;
  bool bom = false;
  std::string sheet;
  std::string delimiter;
  std::string decimal;
  std::string dates;
  std::string header;
  std::vector<std::string> ignored;
  unsigned threads = 0;
  bool explain = false;
  std::vector<std::string> members;  // a count for a search, or each LIST=FILE
  std::vector<std::string> member_outputs;
  std::vector<std::string> keys;  // each COLUMN or LIST=COLUMN
  std::string weights;
  std::string by;

  std::vector<std::string> allowed;
  bool deny_warnings = false;
  std::string junit;
  std::optional<std::string> entails;
  std::optional<double> time_limit;
  std::string from;
  std::string to;  // the end of a sweep, or what to compile to
  std::string step;
  bool classical = false;

  std::string host = "127.0.0.1";
  unsigned short port = 8080;
  bool watch = false;
  bool inputs_only = false;
  std::string log;
  std::string logged_base;
  std::size_t searches = 16;
  bool author = false;
  bool no_author = false;
  std::vector<std::string> allowed_hosts;
  std::vector<std::string> allowed_origins;
};

// Nothing when the program should end with `status`, after help or a usage error.
std::optional<Options> parse_arguments(int count, char** arguments, int& status);

}  // namespace hornbook
