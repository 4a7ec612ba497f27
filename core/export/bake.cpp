#include "core/export/bake.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "core/base/words.h"
#include "core/export/characters.h"
#include "core/export/set_baker.h"
#include "core/figure/costume.h"
#include "core/io/text.h"
#include "core/scene/cast.h"
#include "core/take/loop.h"

namespace understudy {
namespace {

/// What one clip moves, every clip must place, or a player would leave it where the clip before did.
void share_curves(Bake& bake) {
  for (BakedClip& clip : bake.clips) clip.nodes.resize(bake.model.nodes.size());
  for (std::size_t node = 0; node < bake.model.nodes.size(); ++node) {
    const auto share = [&](auto curve, const auto& rest) {
      if (std::ranges::all_of(bake.clips, [&](const BakedClip& clip) { return (clip.nodes[node].*curve).empty(); }))
        return;
      for (BakedClip& clip : bake.clips) {
        if ((clip.nodes[node].*curve).empty()) (clip.nodes[node].*curve).push_back(rest);
      }
    };
    const Placement& rest = bake.model.nodes[node].local;
    share(&Curves::positions, rest.position);
    share(&Curves::rotations, rest.rotation);
    share(&Curves::scales, rest.scale);
    share(&Curves::lenses, bake.model.nodes[node].focal_length.value_or(0));
  }
}

/// Blender connects an FBX bone that rests exactly on its parent's Y axis, and then ignores its position curves.
void keep_moving_bones_loose(Bake& bake) {
  constexpr float kAside = 1e-4F;  // Of the bone's distance from its parent.
  for (std::size_t i = 0; i < bake.model.nodes.size(); ++i) {
    Model::Node& node = bake.model.nodes[i];
    Vec3& place = node.local.position;
    const bool moves = node.parent >= 0 && !bake.clips.front().nodes[i].positions.empty();
    if (moves && on_floor(place).norm() < kAside * place.y() / 2) place.x() = kAside * place.y();
  }
}

std::string unused_name(std::string_view wanted, std::set<std::string>& used) {
  std::string stem = wanted.empty() ? "unnamed" : valid_utf8(wanted);
  std::ranges::replace_if(
      stem, [](unsigned char c) { return c < ' '; }, ' ');
  std::string name = stem;
  for (int copy = 2; !used.insert(name).second; ++copy) name = stem + "_" + std::to_string(copy);
  return name;
}

/// Bones have the first claim, and the nodes of a document that is passed on keep their names.
void make_names_unique(Model& model) {
  std::set<std::string> used;
  const auto rank = [&model](const Model::Node& node) {
    return model.document && node.source >= 0 ? 0 : node.is_bone ? 1 : 2;
  };
  for (int turn = 0; turn < 3; ++turn) {
    for (Model::Node& node : model.nodes) {
      if (rank(node) == turn) node.name = unused_name(node.name, used);
    }
  }
}

/// Appends a model in the same space.
void add_model(ExportModel& out, Model other) {
  Model& model = out.model;
  const auto nodes = static_cast<int>(model.nodes.size());
  const auto materials = static_cast<int>(model.materials.size());
  for (Model::Material& material : other.materials) {
    for (auto& use : material.pictures) use.second += static_cast<int>(model.pictures.size());
    model.materials.push_back(std::move(material));
  }
  model.pictures.insert(model.pictures.end(), other.pictures.begin(), other.pictures.end());
  for (Model::Node& node : other.nodes) {
    if (node.parent >= 0) node.parent += nodes;
    if (node.shape) {
      for (int& joint : node.shape->joints) joint += nodes;
      for (Model::Piece& piece : node.shape->pieces) piece.material += piece.material < 0 ? 0 : materials;
    }
    out.add_node(std::move(node));
  }
}

/// Everyone who is in any of the takes. An actor who is alone in a take is the first, unless its name says otherwise.
struct Players {
  std::vector<Billing> billings;
  std::vector<std::vector<std::size_t>> of_take;  ///< Each take's actors, among them.

  explicit Players(std::span<const Take> takes) {
    const auto name_of = [](const Billing& billing) { return lowercase(billing.name); };
    const auto place_of_name = [&](const Billing& billing) -> std::size_t {
      return std::ranges::find(billings, name_of(billing), name_of) - billings.begin();
    };
    for (const Take& take : takes) {
      for (int actor = 0; !take.others.empty() && actor < cast_size(take.scene); ++actor) {
        Billing billing = billing_of(take.scene, actor);
        billing.colour = colour_of(take.scene, actor);
        if (place_of_name(billing) == billings.size()) billings.push_back(billing);
      }
    }
    if (billings.empty()) billings.push_back(takes.front().scene.billing);
    for (const Take& take : takes) {
      std::vector<std::size_t>& own = of_take.emplace_back();
      for (int actor = 0; actor <= std::ssize(take.others); ++actor)
        own.push_back(place_of_name(billing_of(take.scene, actor)) % billings.size());
    }
  }

  /// See with_items_in_hand(). `characters` has one for each billing. Empty if no take changes.
  [[nodiscard]] std::vector<Take> with_items_in_hands(std::span<const Take> takes,
                                                      std::span<const Cast> characters) const {
    std::vector<Take> fitted;
    for (std::size_t i = 0; i < takes.size(); ++i) {
      std::vector<Cast> own;
      for (const std::size_t player : of_take[i]) own.push_back(characters[player]);
      std::optional<Take> take = with_items_in_hand(takes[i], own);
      if (!take) continue;
      if (fitted.empty()) fitted.assign(takes.begin(), takes.end());
      fitted[i] = std::move(*take);
    }
    return fitted;
  }
};

std::vector<BakedClip> empty_clips(std::span<const Take> takes, const ExportOptions& options) {
  std::set<std::string> names;
  std::vector<BakedClip> clips;
  for (const Take& take : takes) {
    std::string name = unused_name(take.name.empty() ? "Take" : one_line(take.name), names);
    if (options.mark_loops && is_loop(take.motion) && !lowercase(name).ends_with("-loop")) name += "-loop";
    clips.push_back({name, ClipClock(take.motion, options.fps).frames});
  }
  return clips;
}

}  // namespace

int frames_at(const Motion& motion, float fps) { return static_cast<int>(motion.seconds() * fps + 1e-2) + 1; }

ClipClock::ClipClock(const Motion& motion, float fps) : frames(frames_at(motion, fps)), step(1.0 / fps) {
  if (!is_loop(motion) || fps == motion.fps) return;
  frames = std::max(static_cast<int>(std::lround(motion.seconds() * fps)), 1) + 1;
  step = motion.seconds() / (frames - 1);
}

Transform transform_between(const PropTrack& track, double frame) {
  const int before = static_cast<int>(frame + 1e-4);
  const auto share = static_cast<float>(frame - before);
  Transform a = transform_at(track, before);
  if (share < 1e-4F) return a;
  const Transform b = transform_at(track, before + 1);
  return {a.position + share * (b.position - a.position), a.rotation.slerp(share, b.rotation).normalized()};
}

Bake bake_takes(std::span<const Take> takes, const Cast& cast, Format format, const ExportOptions& options,
                const Progress& progress) {
  const Players players(takes);
  const bool company = players.billings.size() > 1;
  Bake bake{.fps = options.fps, .clips = empty_clips(takes, options)};
  ExportModel out;
  std::vector<Cast> characters;
  SetBaker set{takes, format, options.fps, out, bake.clips};
  for (std::size_t i = 0; options.parent_items && i < takes.size(); ++i)
    set.hands.emplace_back(players.of_take[i].size());
  for (std::size_t player = 0; player < players.billings.size(); ++player) {
    const Billing& billing = players.billings[player];
    const std::string name = !company ? "" : billing.name.empty() ? std::string(kUnnamedActor) : billing.name;
    ActorBaker actor(format == Format::Vrma ? bare_default_cast() : character_for(billing, cast, bake.notices), format,
                     options, name);
    const auto first = static_cast<int>(out.model.nodes.size());
    for (std::size_t i = 0; i < takes.size(); ++i) {
      const std::vector<std::size_t>& parts = players.of_take[i];
      const auto part = static_cast<int>(std::ranges::find(parts, player) - parts.begin());
      BakedHands* hands = options.parent_items && part < std::ssize(parts) ? &set.hands[i][part] : nullptr;
      if (hands != nullptr) hands->nodes = {first + actor.hand_node(0), first + actor.hand_node(1)};
      const Progress own = [&](float share) {
        return !progress || progress((static_cast<float>(player * takes.size() + i) + share) /
                                     static_cast<float>(players.billings.size() * takes.size()));
      };
      ActorBaker::HandPlaces* places = hands == nullptr ? nullptr : &hands->places;
      std::ranges::move(part == std::ssize(parts) ? actor.absent() : actor.curves(takes[i], part, places, own),
                        std::back_inserter(bake.clips[i].nodes));
    }
    std::ranges::copy(actor.tips(), std::back_inserter(bake.tips));
    bake.actor_of.resize(bake.tips.size(), static_cast<int>(player));
    if (actor.out.root >= 0 && !options.root_motion)
      bake.notices.emplace_back("some of the character's skin is bound to its root, so the root travels with it");
    if (!actor.out.lost.empty()) {
      bake.notices.push_back(fmt::format("does not carry these of {}: {}",
                                         company ? one_line(name) + "'s character" : "the character's",
                                         fmt::join(actor.out.lost, ", ")));
    }
    characters.push_back(std::move(actor.cast));
    if (player == 0) {
      out = std::move(actor.out);
    } else {
      add_model(out, std::move(actor.out.model));
    }
  }
  if (holds_scene(format) && !options.animation_only) {
    const std::vector<Take> fitted = players.with_items_in_hands(takes, characters);
    if (!fitted.empty()) set.takes = fitted;
    set.add_props(progress);
    set.add_cameras();
  }
  bake.model = std::move(out.model);
  bake.actor_of.resize(bake.model.nodes.size(), -1);
  make_names_unique(bake.model);
  share_curves(bake);
  if (format == Format::Fbx) keep_moving_bones_loose(bake);
  return bake;
}

}  // namespace understudy
