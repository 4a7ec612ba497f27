#include "core/export/characters.h"

#include "core/figure/costume.h"
#include "core/import/import.h"
#include "core/take/parts.h"

namespace understudy {

Cast character_for(const Billing& billing, const Cast& usual, std::vector<std::string>& notices) {
  if (!billing.character.empty()) {
    Cast own = load_cast(billing.character);
    notices.insert(notices.end(), own.notices.begin(), own.notices.end());
    return own;
  }
  if (!billing.colour || !usual.is_default) return usual;
  Character body = *usual.performer.character;
  paint(body.mesh, *billing.colour);
  Cast tinted = usual;
  tinted.performer.character = std::make_shared<const Character>(std::move(body));
  return tinted;
}

std::optional<Take> with_items_in_hand(const Take& take, std::span<const Cast> characters) {
  constexpr float kEasingSeconds = 0.2F;
  std::optional<Take> fitted;
  for (std::size_t index = 0; index < take.tracks.size(); ++index) {
    const PropTrack& track = take.tracks[index];
    const auto by_character = [&](const std::optional<Holder>& holder) {
      return holder && holder->actor < std::ssize(characters) && !characters[holder->actor].is_default;
    };
    if (track.prop.type != PropType::Item ||
        std::ranges::none_of(track.samples, by_character, &PropTrack::Sample::holder))
      continue;
    if (!fitted) fitted = take;
    std::vector<PropTrack::Sample>& samples = fitted->tracks[index].samples = {};
    for (int frame = track.first; frame <= std::min(track.last, take.frames() - 1); ++frame) {
      const std::optional<Holder> holder = holder_at(track, frame);
      samples.push_back({frame, transform_at(track, frame), holder});
      if (!holder || !by_character(holder)) continue;
      const auto held_at = [&](int at) { return holder_at(track, std::clamp(at, track.first, track.last)) == holder; };
      const int easing = static_cast<int>(kEasingSeconds * take.motion.fps) + 1;
      int steady = 0;
      while (steady < easing && held_at(frame - steady - 1) && held_at(frame + steady + 1)) ++steady;
      const int side = holder->left ? 0 : 1;
      const Cast& cast = characters[holder->actor];
      const Pose& pose = motion_of(take, holder->actor).poses[frame];
      const Hands hands = hands_at(take, frame / double{take.motion.fps}, holder->actor);
      const Vec3 shift = cast.performer.pose(pose, hands)[cast.wrists[side]].position -
                         forward_kinematics(pose).positions[kLeftWrist + side];
      samples.back().transform.position += smoothstep(static_cast<float>(steady) / static_cast<float>(easing)) * shift;
    }
  }
  return fitted;
}

}  // namespace understudy
