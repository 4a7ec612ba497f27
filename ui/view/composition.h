#pragma once

#include "render/renderer.h"
#include "ui/session/session.h"

namespace understudy {

// The colours of marks, 0xRRGGBB.
inline constexpr std::uint32_t kAmber = 0xffb13b;
inline constexpr std::uint32_t kSkyBlue = 0x6cc4ff;
inline constexpr std::uint32_t kMint = 0x5fe0a0;
inline constexpr std::uint32_t kOrchid = 0xe58cff;
inline constexpr std::uint32_t kCoral = 0xff6b5e;
inline constexpr std::uint32_t kChalk = 0xe2e4e9;

/// Of the other performances of a segment.
inline constexpr std::array kDrawColours = {kSkyBlue, kMint, kAmber, kCoral};

inline constexpr float kMarkLift = 0.004F;  ///< Metres between the floor and a mark on it.

/// What is drawn besides the actor and the props.
struct Layers {
  bool ghost = true;
  bool target = true;
  bool skeleton = false;
  bool contacts = false;
  bool assist = true;
  bool trails = false;
  bool footprints = false;
  bool onion_skins = false;
  PerJoint<bool> trailed{};  ///< The joints that have trails.
};

/// The picture of a session at its playhead. If a pose key is there, the last ghost shows it.
[[nodiscard]] Shot compose(const Session& session, const Camera& camera, const Layers& layers);

void add_floor_line(Mesh& mesh, std::span<const Vec2> points, float radius, std::uint32_t colour);
void add_skeleton(Mesh& mesh, const Pose& pose);
/// An amber ghost of a prop's box, where it is put.
void add_outline(Shot& shot, const Prop& prop);

/// Where the current take begins.
[[nodiscard]] Start start_of(const Session& session);
/// The middle of the start mark, and the tip of its arrow.
[[nodiscard]] std::vector<Vec3> start_handles(const Start& start);
void add_start_mark(Mesh& mesh, const Start& start, std::uint32_t colour);

}  // namespace understudy
