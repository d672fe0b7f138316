// Cuts a line into cells as formats/tables/cells.py and rows.py do, or says that it is not sure.
// It is never sure of a comment, a rule, a doubled or open quotation mark, a cell in brackets
// other than networkx's dict, a control character, or white space other than spaces and tabs.
#pragma once

#include <Python.h>

#include <string_view>
#include <vector>

namespace bulk {

using Text = std::string_view;

inline bool is_blank(char c) { return c == ' ' || c == '\t'; }

inline Text trimmed(Text text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

class Cutter {
 public:
  // A space stands for any run of blanks.
  explicit Cutter(char delimiter) : delimiter_(delimiter), spaced_(delimiter == ' ') {}

  // Adds the cells of a line in UTF-8, less the empty ones at its end. If unsure, it adds none.
  bool cut(Text line, std::vector<Text>& cells) const {
    const size_t before = cells.size();
    const bool sure = is_ordinary(line) && add_cells(spaced_ ? trimmed(line) : line, cells);
    while (cells.size() > before && (!sure || cells.back().empty())) cells.pop_back();
    return sure;
  }

 private:
  static bool is_ordinary(Text line) {
    char last = ' ';
    for (size_t at = 0; at < line.size(); last = line[at++]) {
      const unsigned char c = line[at];
      if (c > '#' && c < 0xC0) continue;
      if ((c < ' ' && c != '\t') || (c == '#' && is_blank(last))) return false;
      if (c >= 0xC0 && is_special(line.substr(at))) return false;
    }
    const Text text = trimmed(line);
    if (text.empty()) return true;
    if (text[0] == '%' || text.substr(0, 2) == "//") return false;
    const bool may_be_rule = line[0] == '-' || line[0] == '=' || line[0] == '|' || line[0] == '+';
    return !may_be_rule || (line.find("---") == Text::npos && line.find("===") == Text::npos);
  }

  // Beyond ASCII, only white space and the opening curly quotation mark matter to the reader.
  static bool is_special(Text utf8) {
    const unsigned char lead = utf8[0];
    const size_t more = lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3;
    Py_UCS4 code = lead & (0x3F >> more);
    for (char c : utf8.substr(1, more)) code = code << 6 | (c & 0x3F);
    return code == 0x201C || Py_UNICODE_ISSPACE(code);
  }

  bool parts(char c) const { return spaced_ ? is_blank(c) : c == delimiter_; }

  size_t after_padding(Text line, size_t at) const {
    while (at < line.size() && is_blank(line[at]) && (spaced_ || line[at] != delimiter_)) ++at;
    return at;
  }

  bool add_cells(Text line, std::vector<Text>& cells) const {
    for (size_t at = 0; (at = after_padding(line, at)) < line.size(); ++at) {
      const Text rest = line.substr(at);
      Text cell;
      if (rest[0] == '"' || rest[0] == '\'') {
        const size_t close = rest.find(rest[0], 1);
        if (close == Text::npos) return false;
        cell = trimmed(rest.substr(1, close - 1));
        at = spaced_ ? at + close + 1 : after_padding(line, at + close + 1);
        if (at < line.size() && !parts(line[at])) return false;
      } else if (is_dict(rest)) {
        cell = trimmed(rest);
        at = line.size();
      } else {
        size_t size = 0;
        while (size < rest.size() && !parts(rest[size])) ++size;
        cell = trimmed(rest.substr(0, size));
        at += size;
        if (rest[0] == '(' || rest[0] == '[' || (rest[0] == '{' && cell != "{}")) return false;
      }
      if (spaced_ && (cell.substr(0, 1) == "#" || cell == "//")) return false;
      cells.push_back(cell);
    }
    return true;
  }

  static bool is_dict(Text rest) {
    return rest[0] == '{' && rest.size() > 1 && (rest[1] == '\'' || rest[1] == '"') &&
           trimmed(rest).back() == '}';
  }

  char delimiter_;
  bool spaced_;
};

}  // namespace bulk
