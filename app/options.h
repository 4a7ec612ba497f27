#pragma once

#include <span>
#include <string>
#include <vector>

#include "app/arguments.h"

namespace understudy {

using CommandSet = unsigned;

constexpr CommandSet only(Command command) { return 1U << static_cast<unsigned>(command); }

inline constexpr CommandSet kScripted = only(Command::Perform) | only(Command::Refine);
inline constexpr CommandSet kImporting = only(Command::Track) | only(Command::Convert);
inline constexpr CommandSet kWriting = kScripted | only(Command::Redo) | kImporting;
inline constexpr CommandSet kExporting = kWriting | only(Command::Gaits);
inline constexpr CommandSet kCasting = kWriting | only(Command::Window);
inline constexpr CommandSet kEvery = ~0U;

struct OptionSpec {
  std::string_view name;
  std::string_view value;  ///< What the help calls it; empty if the option takes none.
  CommandSet commands;
  std::string_view help;
  void (*apply)(Arguments&, const std::string&);
};

/// Both throw InputError.
[[nodiscard]] float number_within(const std::string& text, float lowest, float highest);
[[nodiscard]] std::size_t index_among(const std::string& text, const std::vector<std::string_view>& names);

}  // namespace understudy
