// How the loop's cost grows with the cast: actors on a ring each cross it, wave and come back.

#include <fmt/format.h>

#include <ctime>

#include "core/base/assets.h"
#include "core/director/perform.h"
#include "core/scene/cast.h"

namespace understudy {
namespace {

Scene ring_of(int actors) {
  constexpr float kRadius = 4;  // Metres.
  std::vector<Role> roles;
  for (int i = 0; i < actors; ++i) {
    const float bearing = 2 * kPi * static_cast<float>(i) / static_cast<float>(actors);
    Role& role =
        roles.emplace_back(Role{{"actor " + std::to_string(i + 1)}, {kRadius * facing(bearing), bearing + kPi}});
    role.script.resize(3);
    role.script[0].deed = deeds::Go{.to = at_height(-kRadius * facing(bearing + 0.3F), 0)};
    role.script[1].deed = deeds::Act{"wave"};
    role.script[1].seconds = 3;
    role.script[2].deed = deeds::Go{.to = at_height(role.start.position, 0)};
  }
  Scene scene;
  set_roles(scene, roles);
  return scene;
}

}  // namespace
}  // namespace understudy

int main() {
  using namespace understudy;
  const auto models = load_models(assets_folder());
  std::ignore = perform(models, ring_of(1), {}, {});
  for (const int actors : {1, 2, 4, 8}) {
    const std::clock_t began = std::clock();
    const Take take = perform(models, ring_of(actors), {}, {});
    const double took = static_cast<double>(std::clock() - began) / CLOCKS_PER_SEC;
    fmt::print("{} actors: {:.1f} x real time on one core, {:.2f} ms a frame for each\n", actors,
               take.motion.seconds() / took, 1000 * took / take.frames() / actors);
  }
}
