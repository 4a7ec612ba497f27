#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace understudy {

/// Assimp joins an FBX curve's keys by straight lines, whatever the file says. This gives the file, binary or text,
/// with a key in every frame of each curve that would go wrong; or nothing, if none would or the file is damaged.
/// Throws InputError if that takes too many keys.
[[nodiscard]] std::optional<std::string> with_curves_sampled(std::string_view fbx);

}  // namespace understudy
