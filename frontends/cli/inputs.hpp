// What the options name, read and checked.
#pragma once

#include "batch/layout.hpp"
#include "frontends/cli/options.hpp"
#include "io/formats/load.hpp"

namespace hornbook {

Origin origin_for(const std::string& source, const Options& options);
FactReader reader_for(const std::string& source, const Options& options, const KnowledgeBase& kb);
Program load_program(const Options& options, Reading reading = {});  // shows its warnings
Facts load_facts(const Options& options, const KnowledgeBase& kb);
std::vector<Target> load_targets(const Options& options, const KnowledgeBase& kb);
TableOptions table_options(const Options& options);
unsigned threads_for(const Options& options);
std::string format_of(const Options& options);  // by --format, or else by the name after -o

// The files of the cases, of their members, and perhaps of the facts.
std::vector<std::string> tables_in(const Options& options, bool with_facts = true);
bool is_same_file(const std::string& output, const std::string& input);

// Refuses to write a result over a file that it is made from.
void protect_inputs(const std::string& output, const KnowledgeBase& kb, const std::string& other = {});

// Refuses a name such as out.xlsx, which promises other bytes than it would get.
void refuse_foreign_format(const std::string& output, bool may_be_workbook);

bool is_denied(const Options& options);  // by --deny-warnings; it says so

}  // namespace hornbook
