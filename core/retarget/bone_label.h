#pragma once

#include <string>
#include <string_view>

namespace understudy {

/// What a bone's name says, with namespaces, prefixes, numbers and letter case taken away.
struct BoneLabel {
  enum class Side { Middle, Left, Right };
  Side side = Side::Middle;
  std::string last;      ///< Its last word: "leg" in "mixamorig:LeftUpLeg".
  std::string last_two;  ///< Its last two words, joined: "upleg".
  bool deforms = false;  ///< Marked as one that moves the skin, in a rig that also has controls.
  bool helper = false;   ///< A control, a twist bone or an end marker.
  bool twists = false;   ///< Takes a share of its limb's roll.
  bool ik = false;       ///< Tells an engine's inverse kinematics where a limb is to be.

  [[nodiscard]] bool says(std::string_view word) const { return !helper && (last_two == word || last == word); }
};

[[nodiscard]] BoneLabel label_of(std::string_view spelt);

}  // namespace understudy
