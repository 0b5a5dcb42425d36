#include "core/plant/fields.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/plant/node_error.hpp"

namespace cuisine {

void refuse_name(const Node& place, const char* noun, const std::string& name,
                 std::vector<std::string> known) {
  const std::string problem =
      fmt::format("there is no {} {}{}", noun, name, suggestion(name, known));
  const auto similar = nearest(name, known);
  throw NodeError(place, problem, Flaw::unknown_name, {name, similar, std::move(known), noun});
}

void refuse_choice(const Node& given, std::vector<std::string> known) {
  const std::string problem = "must be " + enumerate(known, " or ");
  const auto similar = nearest(given.text, known);
  throw NodeError(given, problem, Flaw::unknown_choice, {given.text, similar, std::move(known)});
}

Fields::Fields(const Node& object) : object_(object) { object.as_object(); }

const Node* Fields::optional(std::string_view key) {
  asked_.emplace_back(key);
  return object_.find(key);
}

const Node& Fields::required(std::string_view key) {
  if (const Node* member = optional(key)) return *member;
  std::vector<std::string> unread;
  for (const Node& member : object_.children) {
    if (std::ranges::find(asked_, member.key) == asked_.end()) unread.push_back(member.key);
  }
  const auto similar = nearest(key, unread);
  throw NodeError(object_,
                  fmt::format("\"{}\" is missing{}", key,
                              similar ? fmt::format("; is \"{}\" meant for it?", *similar) : ""),
                  Flaw::missing_key, {std::string(key), similar});
}

double Fields::number(std::string_view key, double least, double most) {
  return required(key).as_number(least, most);
}

double Fields::number_or(std::string_view key, double fallback, double least, double most) {
  const Node* member = optional(key);
  return member != nullptr ? member->as_number(least, most) : fallback;
}

std::string Fields::text_or(std::string_view key, const std::string& fallback) {
  const Node* member = optional(key);
  return member != nullptr ? member->as_text() : fallback;
}

bool Fields::flag_or(std::string_view key, bool fallback) {
  const Node* member = optional(key);
  return member != nullptr ? member->as_flag() : fallback;
}

void Fields::finish() const {
  for (const Node& member : object_.children) {
    if (std::ranges::find(asked_, member.key) == asked_.end()) {
      throw NodeError(member, "has no meaning here" + suggestion(member.key, asked_),
                      Flaw::unknown_key, {member.key, nearest(member.key, asked_), asked_});
    }
  }
}

}  // namespace cuisine
