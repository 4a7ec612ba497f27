#include "ui/session/take_edits.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/words.h"
#include "core/scene/cast.h"
#include "core/take/edit.h"
#include "core/take/loop.h"
#include "ui/session/room_edits.h"

namespace understudy {
namespace {

/// Inserts `held` at `index` or, if it holds nothing, takes that take out. Either way `shown` becomes current.
auto insertion_or_removal(int index, std::optional<Take> held, int shown) {
  return [index, held = std::move(held), shown](Project& project) mutable {
    const auto place = project.takes.begin() + index;
    if (held) {
      project.takes.insert(place, std::move(*held));
      held.reset();
    } else {
      held = std::move(*place);
      project.takes.erase(place);
    }
    std::swap(project.current, shown);
  };
}

Take blank_take(const Session& session) {
  Take take;
  take.scene.props = room_of(session);
  std::vector<Role> roles = roles_of(session.project.take().scene);
  for (Role& role : roles) role = {role.billing, role.start, role.manner};
  set_roles(take.scene, std::move(roles));
  take.others.resize(take.scene.others.size());
  take.scene.cameras = session.project.take().scene.cameras;
  take.scene.cuts = session.project.take().scene.cuts;
  take.parameters = session.project.take().parameters;
  return take;
}

/// Adds what `make` gives for the range, or for the whole take, and plays it.
void derive_take(Session& session, const std::string& label, const std::string& suffix,
                 const std::function<Take(const Take&, int, int)>& make) {
  const FrameRange range = session.transport.range().value_or(FrameRange{0, session.project.last_frame()});
  try {
    Take take = make(session.project.take(), range.first, range.last);
    take.name = session.project.take().name + suffix;
    add_take(session, in_cast_order(std::move(take), session.project.actor()), label);
    session.transport.set_range(FrameRange{0, session.project.last_frame()});
    session.play();
  } catch (const InputError& error) {
    session.notifier.notice(error.what());
  }
}

template <typename Part>
void replace_in_scene(Session& session, Part Scene::*part, Part value, const std::string& label, int gesture) {
  session.editor.apply({.label = label,
                        .exchange = [part, held = std::move(value)](
                                        Project& p) mutable { std::swap(p.takes[p.current].scene.*part, held); },
                        .take = session.project.contents().current,
                        .gesture = gesture});
}

}  // namespace

void replace_take(Session& session, Take take, const std::string& label) {
  session.editor.apply(
      {.label = label,
       .scope = Edit::Scope::Motion,
       .exchange = [held = std::move(take)](Project& p) mutable { std::swap(p.takes[p.current], held); },
       .take = session.project.contents().current,
       .frames = session.project.take().frames() * session.project.cast_size()});
}

void add_take(Session& session, Take take, const std::string& label) {
  const std::vector<Take>& takes = session.project.contents().takes;
  const std::string stem = take.name.empty() ? "Take" : take.name;
  for (int number = 2; take.name.empty() || std::ranges::count(takes, take.name, &Take::name) > 0; ++number) {
    take.name = stem + " " + std::to_string(number);
  }
  take.others.resize(take.scene.others.size());
  const int index = static_cast<int>(takes.size());
  session.editor.apply({label, Edit::Scope::Motion, insertion_or_removal(index, std::move(take), index)});
}

void new_take(Session& session) {
  add_take(session, in_cast_order(blank_take(session), session.project.actor()), "New take");
}

void duplicate_take(Session& session) {
  Take copy = in_cast_order(session.project.take(), session.project.actor());
  copy.name += " copy";
  add_take(session, std::move(copy), "Duplicate take");
}

void delete_take(Session& session) {
  if (session.project.contents().takes.size() == 1) {
    Take blank = blank_take(session);
    blank.name = "Take 1";
    return replace_take(session, std::move(blank), "Delete take");
  }
  const int index = session.project.contents().current;
  session.editor.apply({.label = "Delete take",
                        .scope = Edit::Scope::Motion,
                        .exchange = insertion_or_removal(index, std::nullopt, std::max(index - 1, 0)),
                        .frames = session.project.take().frames() * session.project.cast_size()});
}

void rename_take(Session& session, int index, const std::string& name) {
  std::string held(trimmed(name));
  if (held.empty() || held == session.project.contents().takes[index].name) return;
  session.editor.apply({"Rename take", Edit::Scope::Notes,
                        [index, held](Project& project) mutable { std::swap(project.takes[index].name, held); }});
}

void trim_to_range(Session& session) {
  const std::optional<FrameRange> range = session.transport.range();
  if (!range) return session.notifier.notice("Mark a range first: Shift+drag on the timeline, or press I and O.");
  const int frame = session.transport.frame() - range->first;
  replace_take(session, trimmed(session.project.take(), range->first, range->last), "Trim");
  session.transport.seek(frame);
}

void make_loop(Session& session) { derive_take(session, "Make loop", " loop", looped); }

void make_end_as_begun(Session& session) {
  std::vector<std::string> notices;
  derive_take(session, "End as begun", " and back", [&notices](const Take& take, int first, int last) {
    return ended_as_begun(take, first, last, &notices);
  });
  for (const std::string& notice : notices) session.notifier.notice(notice);
}

void make_in_place(Session& session) {
  derive_take(session, "Make in place", " in place",
              [](const Take& take, int first, int last) { return in_place(trimmed(take, first, last)); });
}

void set_keys(Session& session, std::vector<Key> keys, const std::string& label, int gesture) {
  replace_in_scene(session, &Scene::keys, std::move(keys), label, gesture);
}

void set_path(Session& session, std::vector<Vec2> path, const std::string& label, int gesture) {
  replace_in_scene(session, &Scene::path, std::move(path), label, gesture);
}

void set_pose_keys(Session& session, std::vector<PoseKey> keys, const std::string& label, int gesture) {
  replace_in_scene(session, &Scene::poses, std::move(keys), label, gesture);
}

void set_billing(Session& session, Billing billing, const std::string& label) {
  replace_in_scene(session, &Scene::billing, std::move(billing), label, 0);
}

void retime_keys(Session& session, int from, int to, std::optional<int> hold, int gesture) {
  const auto change = [&](Take& take) {
    const auto retime = [&](auto& keys) {
      for (auto& key : keys) {
        if (frame_of(key) != from) continue;
        key.at = static_cast<float>(to) / kTakeFps;
        if (hold) key.hold = static_cast<float>(*hold) / kTakeFps;
      }
    };
    retime(take.scene.keys);
    retime(take.scene.poses);
  };
  session.editor.change_take(hold ? "Hold key" : "Move key", change, gesture);
}

float key_miss(const Take& take, const Key& key) {
  return (forward_kinematics(sample(take.motion, key.at)).positions[key.joint] - key.position).norm();
}

FrameRange range_to_refine(const Session& session) {
  constexpr int kMargin = 2 * static_cast<int>(kTakeFps);
  const Scene& scene = session.project.take().scene;
  std::vector<int> frames;
  const auto add = [&frames](const auto& key) {
    frames.insert(frames.end(), {frame_of(key), frame_of(key) + key_frame(key.hold)});
  };
  std::ranges::for_each(scene.keys, add);
  std::ranges::for_each(scene.poses, add);
  FrameRange range{0, session.project.last_frame()};
  if (!frames.empty() && scene.path.empty()) {
    const auto [earliest, latest] = std::ranges::minmax(frames);
    range = {std::clamp(earliest - kMargin, 0, range.last), std::min(latest + kMargin, range.last)};
  }
  return session.transport.range().value_or(range);
}

}  // namespace understudy
