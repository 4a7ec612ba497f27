#include "ui/panels/prop_palette.h"

#include <QGridLayout>
#include <QImage>

#include "core/figure/prop_mesh.h"
#include "core/figure/shapes.h"
#include "render/miniature.h"
#include "ui/look/drag_out.h"
#include "ui/look/widgets.h"
#include "ui/session/picking.h"
#include "ui/session/room_edits.h"
#include "ui/session/walls.h"

namespace understudy {

PropPalette::PropPalette(Session& session, Viewport& viewport, std::function<void()> on_added,
                         const std::function<void()>& import_mesh)
    : session_(session), viewport_(viewport), on_added_(std::move(on_added)) {
  constexpr float kFootball = 0.5F;  // Kilograms: the default ball is one to throw at the actor.
  auto* grid = new QGridLayout(this);
  grid->setContentsMargins(0, 0, 0, 0);
  grid->setSpacing(0);
  for (const PropType type : {PropType::Sofa, PropType::Chair, PropType::Bed, PropType::Table, PropType::Block,
                              PropType::Stairs, PropType::Bag, PropType::Box, PropType::Ball}) {
    Prop prop = default_prop(type);
    if (type == PropType::Ball) prop.mass = kFootball;
    add_kind(prop);
  }
  add_kind(default_prop(PropType::Door));
  add_kind(default_item(ItemShape::Cup));
  Mesh vase;
  const std::array<Vec2, 7> profile = {Vec2(0, 0),        Vec2(0.2F, 0), Vec2(0.36F, 0.3F), Vec2(0.32F, 0.55F),
                                       Vec2(0.12F, 0.8F), Vec2(0.2F, 1), Vec2(0, 0.97F)};
  add_lathe(vase, profile, {}, 9, rgb(kChalk));
  QToolButton* mesh = add_tile("Mesh", vase);
  mesh->setToolTip("Add a model from a file");
  connect(mesh, &QToolButton::clicked, this, import_mesh);
}

QToolButton* PropPalette::add_tile(const QString& name, const Mesh& look) {
  constexpr int kColumns = 6;
  constexpr int kSide = 36;  // Pixels.
  const int shown = qRound(kSide * devicePixelRatio());
  const Pixels pixels = miniature_of(look, 3 * shown);
  const QImage large(pixels.bytes.data(), pixels.width, pixels.height, QImage::Format_RGBA8888);
  auto* tile = new QToolButton;
  tile->setObjectName("+ " + name);
  tile->setText(name);
  tile->setIcon(QPixmap::fromImage(large.scaled(shown, shown, Qt::KeepAspectRatio, Qt::SmoothTransformation)));
  tile->setIconSize({kSide, kSide});
  tile->setToolButtonStyle(Qt::ToolButtonTextUnderIcon);
  tile->setFocusPolicy(Qt::TabFocus);
  tile->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
  tile->setMinimumWidth(kSide + 4);
  auto* grid = static_cast<QGridLayout*>(layout());
  grid->addWidget(tile, grid->count() / kColumns, grid->count() % kColumns);
  return tile;
}

void PropPalette::add_kind(const Prop& prop) {
  QToolButton* tile = add_tile(as_title(prop_type_name(prop.type)), prop_mesh(prop));
  tile->setToolTip("Drag it into the room, or click to put it near the actor");
  connect(tile, &QToolButton::clicked, this, [this, prop] {
    add_prop(session_, prop);
    on_added_();
  });
  auto* drag = new DragOut(tile);
  drag->on_begun = [tile](QPoint /*place*/) {
    tile->setDown(false);
    return true;
  };
  drag->on_moved = [this, prop](QPoint place) {
    std::optional<Prop> shown = dropped(prop, place);
    viewport_.set_preview([shown](Shot& shot) {
      if (!shown) return;
      Prop lit = *shown;
      shot.selected = lit.name = "\n";  // No other prop has this name.
      shot.props.push_back({lit, placement(lit)});
    });
    return shown.has_value();
  };
  drag->on_dropped = [this, prop](QPoint place) {
    viewport_.set_preview({});
    if (const std::optional<Prop> placed = dropped(prop, place); placed && place_prop(session_, *placed)) on_added_();
  };
}

std::optional<Prop> PropPalette::dropped(Prop prop, QPoint on_screen) const {
  const std::optional<Pointer> pointer = viewport_.pointer_at(on_screen);
  if (!pointer) return std::nullopt;
  // A small thing lands on top of what it is dropped on, and furniture on the floor.
  const bool small = prop.type == PropType::Box || prop.type == PropType::Ball || prop.type == PropType::Item;
  std::vector<PlacedProp> supports = small ? session_.transport.props() : std::vector<PlacedProp>();
  std::erase_if(supports, [](const PlacedProp& placed) { return placed.prop.type >= PropType::Wall; });
  std::optional<Hit> hit = pick(pointer->ray(), supports);
  if (const std::optional<Hit> shown = pick_shown(session_, pointer->ray());
      prop.type == PropType::Door && shown && shown->placed && shown->placed->prop.type == PropType::Wall)
    hit = shown;
  if (!hit) return std::nullopt;
  prop.position = pick({at_height(on_floor(hit->point), kLargestProp), -Vec3::UnitY()}, supports).value_or(*hit).point;
  if (has_back(prop)) {  // It is turned to the actor by quarters.
    const float toward = heading_of(on_floor(session_.transport.pose().root - prop.position));
    prop.heading = kPi / 2 * std::round(toward / (kPi / 2));
  }
  if (std::vector<Prop> room = room_of(session_); prop.type == PropType::Door) open_doorway(prop, room);
  return prop;
}

}  // namespace understudy
