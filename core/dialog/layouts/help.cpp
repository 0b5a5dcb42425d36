#include "core/dialog/layouts/help.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "core/base/errors.hpp"
#include "core/base/text.hpp"
#include "core/dialog/key_table.hpp"

namespace cuisine {
namespace {

constexpr std::size_t subject_width = 11;
constexpr std::size_t syntax_width = 23;
constexpr const char* added_note = "+ marks a key that the original did not have.";

constexpr auto step_help = std::to_array<std::pair<const char*, const char*>>({
    {"PPPP=xxxx", "Dose so many kg of a product, into its hopper or the mixer"},
    {"PPPP<  PPPP<xxxx", "Discharge its hopper: all, so many kg, or by a curve"},
    {"PPPP>  PPPP>xxxx", "The same, fast; or fill a weighing mixer to a weight"},
    {"PPPP^", "Wait for its discharge, or for a counted dose"},
    {"'WAW  'WAC", "Wait for all discharges; for all counted doses"},
    {"'TIM=mm,ss", "Wait for a time"},
    {"'MLS 'MHS 'MIX 'MST", "Agitate slowly, fast, at the only speed; stop"},
    {"'TMP>xxx,x", "Heat to a temperature and hold it"},
    {"'TMP^  'TMP=", "Wait for that temperature; stop heating"},
    {"'DEN=x,xxx", "Give the tank the density of the batch"},
    {"'HAL", "Halt until RESTARTc/"},
    {"'CRY=xx", "Ready. 99: the tank asked for; 01 to 07: that tank; 09: the drain"},
    {"'CRY<  'CRY^", "Discharge the mixer; end when it is empty"},
    {"In Fxx./", "A step sets it, / keeps it, ----/ blanks it, 12/ goes to step 12, END/ saves"},
});

void add(Lines& lines, std::string_view left, std::string_view right, std::size_t indent) {
  add_wrapped(lines, fmt::format("{:<{}} {}", left, indent - 1, right), indent);
}

std::string marked_syntax(const Key& key) {
  return (key.origin == Key::Origin::added ? "+" : "") + std::string(key.syntax);
}

bool is_about(const Key& key, const std::string& topic) {
  if (match(key.pattern, topic)) return true;
  // Every key for T is one for U too.
  const bool either_post = key.pattern.starts_with("{p}");
  return std::ranges::any_of(words(upper(key.syntax)), [&](const std::string& form) {
    return form.starts_with(topic) || (either_post && ("U" + form.substr(1)).starts_with(topic));
  });
}

}  // namespace

Lines help_overview() {
  Lines lines{"THE KEYS, BY SUBJECT"};
  for (const KeyGroup& group : key_table()) {
    lines.push_back(fmt::format("{:<{}}", group.subject, subject_width));
    for (const Key& key : group.keys) {
      const std::string syntax = " " + marked_syntax(key);
      if (lines.back().size() + syntax.size() > text_width) lines.emplace_back(subject_width, ' ');
      lines.back() += syntax;
    }
  }
  lines.insert(
      lines.end(),
      {"", "A key ends with / and needs no Enter. Small letters are for you to fill in:",
       "RUNF313S/ asks for formula 31 on chain 3. A key for T works for U too.",
       "HELP RUN/ explains a subject or a key, HELP STEPS/ the steps of a formula.",
       "Tab completes, the arrows recall, PgUp and PgDn turn pages and pictures.",
       "A key that ends with a2/ shows its result on VISU2, and a0/ on the CONSOLE.", added_note});
  return lines;
}

Lines help_on(const std::string& topic) {
  Lines lines{"HELP " + topic};
  if (topic == "STEPS" || topic == "STEP") {
    for (const auto& [syntax, help] : step_help) add(lines, syntax, help, syntax_width);
    return lines;
  }
  bool any_added = false;
  Lines subjects;
  for (const KeyGroup& group : key_table()) {
    subjects.emplace_back(group.subject);
    const bool whole = topic.size() >= 3 && group.subject.starts_with(topic);
    for (const Key& key : group.keys) {
      if (!whole && !is_about(key, topic)) continue;
      add(lines, marked_syntax(key), key.help, syntax_width);
      any_added = any_added || key.origin == Key::Origin::added;
    }
  }
  if (lines.size() == 1) {
    throw Refusal(fmt::format("NO HELP ON {}: {} OR STEPS", topic, join(subjects, ", ")));
  }
  if (any_added) lines.insert(lines.end(), {"", added_note});
  return lines;
}

}  // namespace cuisine
