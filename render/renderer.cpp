#include "render/renderer.h"

#include <GL/glcorearb.h>

#include <algorithm>
#include <deque>
#include <glm/gtc/matrix_transform.hpp>
#include <glm/gtc/quaternion.hpp>
#include <map>

#include "core/figure/prop_mesh.h"
#include "render/framebuffer.h"
#include "render/mesh_buffer.h"
#include "render/program.h"
#include "render/textures.h"

namespace understudy {
namespace {

constexpr glm::vec3 kBackdrop(0.125F, 0.135F, 0.165F);
constexpr glm::vec3 kSun(-0.30F, 0.78F, 0.55F);  ///< Toward the light.
constexpr glm::vec4 kSelectedTint(0.035F, 0.025F, 0.01F, 0.7F);
constexpr double kBehindAll = 0.9999;  ///< The one depth of all shadows on the floor, so no pixel is darkened twice.
constexpr int kContactMapSize = 1024;

glm::vec3 to_glm(const Vec3& v) { return {v.x(), v.y(), v.z()}; }

glm::mat4 to_glm(const Transform& transform) {
  const Quat& q = transform.rotation;
  return glm::translate(glm::mat4(1), to_glm(transform.position)) *
         glm::mat4_cast(glm::quat(q.w(), q.x(), q.y(), q.z()));
}

/// From a map's clip space to that of its texture.
glm::mat4 as_lookup(const glm::mat4& projection) {
  return glm::scale(glm::translate(glm::mat4(1), glm::vec3(0.5F)), glm::vec3(0.5F)) * projection;
}

/// A lit mesh that casts a shadow.
struct Caster {
  const MeshBuffer* buffer;
  glm::mat4 model;
  glm::vec4 tint;
  std::span<const Patch> patches{};  ///< A body's, if it has pictures.
};

/// A box around something that is drawn.
struct Extent {
  Eigen::AlignedBox3f bounds;
  glm::mat4 model;

  /// The least and greatest x and y of its corners, once `flatten` has made each a point of a plane.
  template <typename Flatten>
  [[nodiscard]] glm::vec4 outline(const Flatten& flatten) const {
    glm::vec2 low(1e9F);
    glm::vec2 high(-1e9F);
    for (int i = 0; i < 8; ++i) {
      const Vec3 corner = bounds.corner(static_cast<Eigen::AlignedBox3f::CornerType>(i));
      const glm::vec2 point = flatten(model * glm::vec4(to_glm(corner), 1));
      low = glm::min(low, point);
      high = glm::max(high, point);
    }
    return {low, high};
  }
};

/// What every pass of one picture shares.
struct Outlook {
  glm::vec3 eye;
  glm::vec3 pool;
  glm::mat4 camera;  ///< World to clip space.
  glm::mat4 light;
  glm::mat4 underneath{0};  ///< Looks up through the floor at what is near it.
  float shadow_texel;

  Outlook(const Camera& from, float aspect, int shadow_size)
      : eye(to_glm(from.eye())), pool(from.focus.x(), from.focus.z(), 12 + 2.5F * from.distance) {
    camera = glm::perspective(from.field_of_view, aspect, 0.08F * from.distance, 4 * pool.z) *
             glm::inverse(to_glm(Transform{from.eye(), from.rotation()}));
    const float reach = 1.5F + 0.55F * from.distance * std::max(1.F, 0.6F * aspect);
    shadow_texel = 2 * reach / static_cast<float>(shadow_size);
    const glm::mat4 turn = glm::lookAt(kSun, glm::vec3(0), glm::vec3(0, 1, 0));
    // Moving by whole texels keeps shadows' edges from crawling.
    const glm::vec3 c = glm::round(glm::vec3(turn * glm::vec4(to_glm(from.focus), 1)) / shadow_texel) * shadow_texel;
    light = glm::ortho(c.x - reach, c.x + reach, c.y - reach, c.y + reach, -c.z - pool.z, -c.z + 2 * pool.z) * turn;

    constexpr float kContactHeight = 0.4F;  // Metres on either side of the floor.
    const float cell = 2 * reach / kContactMapSize;
    const glm::vec2 middle = glm::round(glm::vec2(pool) / cell) * cell;
    underneath[0].x = underneath[2].y = 1 / reach;
    underneath[1].z = 1 / kContactHeight;
    underneath[3] = glm::vec4(-middle / reach, 0, 1);
  }

  void apply(const Program& program) const {
    program.use();
    program.set("view_projection", camera);
    program.set("world_to_shadow", as_lookup(light));
    program.set("shadow_texel", shadow_texel);
    program.set("eye", eye);
    program.set("sun", glm::normalize(kSun));
    program.set("pool", pool);
    program.set("backdrop", kBackdrop);
  }
};

const Framebuffer& ensure(std::optional<Framebuffer>& buffer, Framebuffer::Kind kind, int width, int height) {
  if (!buffer || !buffer->is(kind, width, height)) buffer.emplace(kind, width, height);
  return *buffer;
}

}  // namespace

class Renderer::Passes {
 public:
  void draw(const Shot& shot, Quality quality, GLuint target, int width, int height) {
    const bool fine = quality == Quality::High;
    const int shadow_size = fine ? 2048 : 1024;
    const Outlook view(shot.camera, static_cast<float>(width) / static_cast<float>(height), shadow_size);
    gather(shot);
    glDisable(GL_BLEND);
    glDisable(GL_SCISSOR_TEST);
    glActiveTexture(GL_TEXTURE0);
    glDepthMask(GL_TRUE);
    if (quality == Quality::Lowest) {
      const glm::ivec2 half = (glm::ivec2(width, height) + 1) / 2;
      ensure(canvas_, Framebuffer::Kind::Picture, half.x, half.y).bind();
      draw_plainly(view, shot);
      glBindFramebuffer(GL_DRAW_FRAMEBUFFER, target);
      glBlitFramebuffer(0, 0, half.x, half.y, 0, 0, width, height, GL_COLOR_BUFFER_BIT, GL_NEAREST);
      return glBindFramebuffer(GL_FRAMEBUFFER, target);
    }
    if (quality == Quality::Low) {
      glBindFramebuffer(GL_FRAMEBUFFER, target);
      glViewport(0, 0, width, height);
      return draw_plainly(view, shot);
    }

    draw_depths(shadow_map_, view.light, shadow_size, true);
    if (fine) draw_depths(contact_map_, view.underneath, kContactMapSize, false);
    ensure(canvas_, fine ? Framebuffer::Kind::Multisampled : Framebuffer::Kind::Picture, width, height).bind();
    glBindTexture(GL_TEXTURE_2D, shadow_map_->texture());
    draw_floor(view);
    draw_shadowed_floor(view, fine ? soft_floor_ : hard_floor_);
    if (fine) draw_contact_shadows(view);
    draw_surfaces(view, fine ? Light::Soft : Light::Hard);
    draw_marks(view, shot);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, target);
    glBlitFramebuffer(0, 0, width, height, 0, 0, width, height, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, target);
    if (quality == Quality::Medium) smooth_edges(view, {width, height});
  }

 private:
  enum class Light { Plain, Hard, Soft };

  /// Props that look alike share a buffer.
  using Look =
      std::tuple<PropType, float, float, float, bool, int, bool, ItemShape, std::shared_ptr<const TriangleMesh>>;

  void gather_bodies(const Shot& shot) {
    std::vector<Patch> patches;
    for (std::size_t actor = 0; actor <= shot.others.size(); ++actor) {
      const Mesh& body = actor == 0 ? shot.body : shot.others[actor - 1];
      if (actor == bodies_.size()) bodies_.emplace_back();
      if (body.positions.empty()) continue;
      bodies_[actor].upload(body);
      casters_.push_back({&bodies_[actor], glm::mat4(1), glm::vec4(0), body.patches});
      patches.insert(patches.end(), body.patches.begin(), body.patches.end());
    }
    textures_.keep_only(patches);
  }

  void gather(const Shot& shot) {
    casters_.clear();
    gather_bodies(shot);
    std::map<Look, MeshBuffer> used;
    for (const PlacedProp& placed : shot.props) {
      const Prop& prop = placed.prop;
      const Look look{prop.type,  prop.size.x(),     prop.size.y(), prop.size.z(), prop.hanging,
                      prop.steps, prop.hinged_right, prop.shape,    prop.mesh};
      used.insert(props_.extract(look));
      const auto [entry, fresh] = used.try_emplace(look);
      if (fresh) entry->second.upload(prop_mesh(prop));
      casters_.push_back(
          {&entry->second, to_glm(placed.transform), prop.name == shot.selected ? kSelectedTint : glm::vec4(0)});
    }
    props_.swap(used);
    drawn_.clear();
    for (const Caster& caster : casters_) drawn_.push_back({caster.buffer->bounds(), caster.model});
  }

  void draw_plainly(const Outlook& view, const Shot& shot) {
    draw_floor(view);
    draw_flat_shadows(view);
    draw_surfaces(view, Light::Plain);
    draw_marks(view, shot);
  }

  void draw_depths(std::optional<Framebuffer>& map, const glm::mat4& projection, int size, bool only_fronts) {
    ensure(map, Framebuffer::Kind::Shadow, size, size).bind();
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_LEQUAL);
    (only_fronts ? glEnable : glDisable)(GL_CULL_FACE);
    glClear(GL_DEPTH_BUFFER_BIT);
    glEnable(GL_POLYGON_OFFSET_FILL);
    glPolygonOffset(1.5F, 2);
    depth_.use();
    depth_.set("view_projection", projection);
    for (const Caster& caster : casters_) {
      depth_.set("model", caster.model);
      caster.buffer->draw();
    }
    glDisable(GL_POLYGON_OFFSET_FILL);
  }

  /// Begins a picture with the backdrop and the whole floor, unshadowed.
  void draw_floor(const Outlook& view) const {
    glClearColor(kBackdrop.r, kBackdrop.g, kBackdrop.b, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glDisable(GL_DEPTH_TEST);
    glDisable(GL_CULL_FACE);
    no_vertices_.bind();
    view.apply(floor_);
    const glm::vec2 centre(view.pool);
    floor_.set("area", glm::vec4(centre - view.pool.z, centre + view.pool.z));
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
  }

  /// Draws the floor again, with a costlier shader, only where a shadow can fall.
  void draw_shadowed_floor(const Outlook& view, const Program& shadowed) const {
    view.apply(shadowed);
    for (const Caster& caster : casters_) {
      const glm::vec4 area = Extent{caster.buffer->bounds(), caster.model}.outline([](const glm::vec4& point) {
        return glm::vec2(point.x, point.z) - glm::vec2(kSun.x, kSun.z) * (point.y / kSun.y);
      });
      shadowed.set("area", area + 4 * view.shadow_texel * glm::vec4(-1, -1, 1, 1));
      glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
    }
  }

  /// Darkens the floor around whatever touches it, on the sunny side too, so that feet and furniture do not float.
  void draw_contact_shadows(const Outlook& view) const {
    constexpr float kMargin = 0.15F;  // Metres: as far as contact.frag looks.
    const glm::mat4 lookup = as_lookup(view.underneath);
    view.apply(contact_);
    contact_.set("world_to_shadow", lookup);
    contact_.set("metre", glm::vec3(lookup * glm::vec4(1, 1, 1, 0)));
    glBindTexture(GL_TEXTURE_2D, contact_map_->texture());
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_LESS);
    glDepthRange(kBehindAll, kBehindAll);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ZERO, GL_SRC_COLOR);
    for (const Caster& caster : casters_) {
      const glm::vec4 area = Extent{caster.buffer->bounds(), caster.model}.outline(
          [](const glm::vec4& point) { return glm::vec2(point.x, point.z); });
      contact_.set("area", area + kMargin * glm::vec4(-1, -1, 1, 1));
      glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
    }
    glDisable(GL_BLEND);
    glDepthRange(0, 1);
    glBindTexture(GL_TEXTURE_2D, shadow_map_->texture());
  }

  /// Presses each caster onto the floor along the sun's rays. In software, reading a shadow map costs far more.
  void draw_flat_shadows(const Outlook& view) const {
    glm::mat4 flatten(1);
    flatten[1] = glm::vec4(-kSun.x / kSun.y, 0, -kSun.z / kSun.y, 0);
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_LESS);
    glDepthRange(kBehindAll, kBehindAll);
    glEnable(GL_CULL_FACE);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ZERO, GL_SRC_COLOR);
    flat_shadow_.use();
    flat_shadow_.set("view_projection", view.camera * flatten);
    for (const Caster& caster : casters_) {
      flat_shadow_.set("model", caster.model);
      caster.buffer->draw();
    }
    glDisable(GL_BLEND);
    glDepthRange(0, 1);
  }

  void draw_surfaces(const Outlook& view, Light light) {
    const Program& program = light == Light::Plain  ? plain_surface_
                             : light == Light::Hard ? hard_surface_
                                                    : soft_surface_;
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_LEQUAL);
    glEnable(GL_CULL_FACE);
    view.apply(program);
    for (const Caster& caster : casters_) {
      if (!caster.patches.empty()) continue;
      program.set("model", caster.model);
      program.set("tint", caster.tint);
      caster.buffer->draw();
    }
    for (const Caster& caster : casters_) draw_patches(view, light, program, caster);
  }

  /// Few bodies have pictures, so the shaders for them are compiled only when one does.
  void draw_patches(const Outlook& view, Light light, const Program& untextured, const Caster& body) {
    for (const Patch& patch : body.patches) {
      std::optional<Program>& textured = textured_[static_cast<std::size_t>(light)];
      if (patch.picture && !textured) {
        textured.emplace("surface.vert", light == Light::Plain ? "mark.frag" : "surface.frag",
                         light == Light::Soft ? "#define TEXTURED\n#define SOFT_SHADOWS\n" : "#define TEXTURED\n");
      }
      const Program& program = patch.picture ? *textured : untextured;
      view.apply(program);
      program.set("model", glm::mat4(1));
      program.set("tint", glm::vec4(0));
      program.set("least_opacity", patch.cut_out ? 0.4F : 0.F);
      if (patch.picture) program.set_unit("picture", textures_.bind(patch.picture));
      (patch.two_sided ? glDisable : glEnable)(GL_CULL_FACE);
      body.buffer->draw(patch.first, patch.count);
    }
    glEnable(GL_CULL_FACE);
  }

  void draw_marks(const Outlook& view, const Shot& shot) {
    view.apply(mark_);
    const auto draw_mesh = [&](const Mesh& mesh, const glm::vec4& tint, const glm::vec2& opacity) {
      if (mesh.triangles.empty()) return;
      mark_.set("tint", tint);
      mark_.set("opacity", opacity);
      scratch_.upload(mesh);
      scratch_.draw();
      drawn_.push_back({scratch_.bounds(), glm::mat4(1)});
    };
    draw_mesh(shot.marks, glm::vec4(0), glm::vec2(1));
    glEnable(GL_BLEND);
    glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE);
    glDepthMask(GL_FALSE);
    for (const Ghost& ghost : shot.ghosts) {
      draw_mesh(ghost.mesh, {to_glm(ghost.colour), 1}, ghost.opacity * glm::vec2(0.18F, 0.8F));
    }
    glDepthMask(GL_TRUE);
    glDisable(GL_BLEND);
    glDisable(GL_DEPTH_TEST);
    draw_mesh(shot.overlay, glm::vec4(0), glm::vec2(1));
    glDisable(GL_CULL_FACE);
  }

  /// The floor filters itself, so only the screen rectangles of meshes are smoothed.
  void smooth_edges(const Outlook& view, const glm::vec2& size) const {
    std::vector<glm::ivec4> areas;
    int covered = 0;
    for (const Extent& extent : drawn_) {
      const glm::vec4 clip = extent.outline([&](const glm::vec4& point) {
        const glm::vec4 seen = view.camera * point;
        return glm::clamp(glm::vec2(seen) / std::max(seen.w, 1e-3F), -1.F, 1.F);
      });
      const glm::ivec4 corners((0.5F * clip + 0.5F) * glm::vec4(size, size));
      areas.emplace_back(corners.x - 1, corners.y - 1, corners.z - corners.x + 3, corners.w - corners.y + 3);
      covered += areas.back().z * areas.back().w;
    }
    if (static_cast<float>(covered) > size.x * size.y) areas = {glm::ivec4(0, 0, size)};
    smooth_edges_.use();
    no_vertices_.bind();
    glBindTexture(GL_TEXTURE_2D, canvas_->texture());
    glEnable(GL_SCISSOR_TEST);
    for (const glm::ivec4& area : areas) {
      glScissor(area.x, area.y, area.z, area.w);
      glDrawArrays(GL_TRIANGLES, 0, 3);
    }
    glDisable(GL_SCISSOR_TEST);
  }

  Program depth_{"depth.vert", "depth.frag"};
  Program flat_shadow_{"depth.vert", "flat_shadow.frag"};
  Program floor_{"floor.vert", "floor.frag"};
  Program hard_floor_{"floor.vert", "floor.frag", "#define SHADOWED\n"};
  Program soft_floor_{"floor.vert", "floor.frag", "#define SHADOWED\n#define SOFT_SHADOWS\n"};
  Program contact_{"floor.vert", "contact.frag"};
  Program plain_surface_{"surface.vert", "mark.frag"};
  Program hard_surface_{"surface.vert", "surface.frag"};
  Program soft_surface_{"surface.vert", "surface.frag", "#define SOFT_SHADOWS\n"};
  Program mark_{"mark.vert", "mark.frag"};
  Program smooth_edges_{"screen.vert", "smooth_edges.frag"};
  std::optional<Framebuffer> shadow_map_;
  std::optional<Framebuffer> contact_map_;
  std::optional<Framebuffer> canvas_;
  std::array<std::optional<Program>, 3> textured_;  ///< For each Light.
  Textures textures_;
  std::deque<MeshBuffer> bodies_;
  MeshBuffer scratch_;
  MeshBuffer no_vertices_;  ///< Bound for shaders that make up their own.
  std::map<Look, MeshBuffer> props_;
  std::vector<Caster> casters_;
  std::vector<Extent> drawn_;
};

Renderer::Renderer() : passes_(std::make_unique<Passes>()) {}

Renderer::~Renderer() = default;

void Renderer::draw(const Shot& shot, Quality quality, unsigned framebuffer, int width, int height) {
  passes_->draw(shot, quality, framebuffer, width, height);
}

bool is_software_opengl() {
  const std::string_view name = reinterpret_cast<const char*>(glGetString(GL_RENDERER));
  return name.find("pipe") != std::string_view::npos || name.find("Software") != std::string_view::npos;
}

}  // namespace understudy
