#include "ui/panels/props_panel.h"

#include <QGridLayout>
#include <QSizePolicy>
#include <QVBoxLayout>
#include <Qt>

#include "core/base/error.h"
#include "core/import/mesh_file.h"
#include "core/scenefile/scene_file.h"
#include "ui/look/widgets.h"
#include "ui/session/room_edits.h"

namespace understudy {

PropsPanel::PropsPanel(Session& session, QWidget* palette) : session_(session), list_(new QListWidget) {
  list_->setObjectName("props");
  list_->setMinimumHeight(50);
  list_->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Ignored);
  connect(list_, &QListWidget::currentTextChanged, this,
          [this](const QString& name) { session_.selection.select_prop(name.toStdString()); });
  form_ = make_form();

  auto* column = new QVBoxLayout(this);
  column->addWidget(palette);
  column->addWidget(list_, 1);
  column->addWidget(form_);
  session.notifier.watch(Notifier::kProps, [this] { refresh(); });
}

QDoubleSpinBox* PropsPanel::make_field(const QString& name, double least, double most, int decimals,
                                       const QString& unit, const std::function<void(Prop&, float)>& set) {
  QDoubleSpinBox* field = number_field(least, most, decimals, unit);
  field->setObjectName(name);
  field->setToolTip(name);
  connect(field, &QDoubleSpinBox::valueChanged, this,
          [this, set](double value) { change([&](Prop& prop) { set(prop, static_cast<float>(value)); }); });
  return field;
}

QWidget* PropsPanel::make_form() {
  auto* form = new QWidget;
  auto* grid = new QGridLayout(form);
  grid->setContentsMargins(0, 0, 0, 0);
  grid->setSpacing(4);
  name_ = new QLineEdit;
  name_->setObjectName("prop name");
  name_->setToolTip("What prompts call it");
  name_->setMaxLength(80);
  connect(name_, &QLineEdit::editingFinished, this, [this] {
    if (name_->isModified()) change([this](Prop& prop) { prop.name = name_->text().simplified().toStdString(); });
  });
  for (int axis = 0; axis < 3; ++axis) {
    position_[axis] = make_field(QString("XYZ"[axis]), axis == 1 ? 0 : -kFarthestMetres, kFarthestMetres, 2, "m",
                                 [axis](Prop& prop, float value) { prop.position[axis] = value; });
    size_[axis] = make_field(std::array{"Width", "Height", "Depth"}[axis], 0, kLargestProp, 2, "m",
                             [axis](Prop& prop, float value) { resize_prop(prop, axis, value); });
    grid->addWidget(position_[axis], 1, axis + 1);
    grid->addWidget(size_[axis], 2, axis + 1);
    grid->setColumnStretch(axis + 1, 1);
  }
  heading_ = make_field("Heading", -360, 360, 0, "°", [](Prop& prop, float value) { prop.heading = radians(value); });
  heading_->setSingleStep(15);
  seat_ = make_field("Seat height", 0.1, 1.2, 2, "m", [](Prop& prop, float value) { prop.size.y() = value; });
  mass_ = make_field("Mass", 0.01, 500, 2, "kg", [](Prop& prop, float value) { prop.mass = value; });
  treads_ = make_field("Treads", 1, kMostTreads, 0, "",
                       [](Prop& prop, float value) { prop.steps = static_cast<int>(value); });
  treads_->setSingleStep(1);
  up_ = new QComboBox;
  up_->setToolTip("Which axis of the model's file points up");
  for (const auto& [label, axis] : {std::pair{"Guess", '\0'}, {"Y up", 'y'}, {"Z up", 'z'}})
    up_->addItem(label, int{axis});
  connect(up_, &QComboBox::activated, this, [this] { turn_mesh(static_cast<char>(up_->currentData().toInt())); });
  hanging_ = new QCheckBox("Hanging");
  connect(hanging_, &QCheckBox::clicked, this, [this](bool on) {
    change([on](Prop& prop) {
      prop.hanging = on;
      prop.mass = on ? kHangingMass : default_prop(PropType::Bag).mass;
    });
  });
  make_kind_fields();
  size_label_ = faint_label("Size");
  seat_or_mass_ = faint_label();
  seat_or_mass_->setAlignment(Qt::AlignRight | Qt::AlignVCenter);

  grid->addWidget(faint_label("Name"), 0, 0);
  grid->addWidget(name_, 0, 1, 1, 2);
  QPushButton* remove =
      push_button("Delete", "Remove this prop", [this] { delete_prop(session_, session_.selection.prop()); });
  grid->addWidget(remove, 0, 3);
  grid->addWidget(faint_label("Position"), 1, 0);
  grid->addWidget(size_label_, 2, 0);
  grid->addWidget(faint_label("Heading"), 3, 0);
  grid->addWidget(heading_, 3, 1);
  grid->addWidget(seat_or_mass_, 3, 2);
  grid->addWidget(seat_, 3, 3);
  grid->addWidget(mass_, 3, 3);
  grid->addWidget(treads_, 3, 3);
  QHBoxLayout* of_its_kind = row_of({hanging_, hinge_, held_, up_, shape_label_, shape_});
  of_its_kind->addStretch();
  grid->addLayout(of_its_kind, 4, 1, 1, 3);
  set_tab_order({name_, position_[0], position_[1], position_[2], size_[0], size_[1], size_[2], heading_, seat_, mass_,
                 treads_, hanging_, hinge_, held_, up_, shape_, remove});
  return form;
}

void PropsPanel::make_kind_fields() {
  hinge_ = new QCheckBox("Hinged on the other side");
  hinge_->setObjectName("door hinge");
  connect(hinge_, &QCheckBox::clicked, this, [this](bool on) { change([on](Prop& prop) { prop.hinged_right = on; }); });
  held_ = new QCheckBox("Held in one hand");
  held_->setToolTip("Makes the model an item, which can be taken, used, given and thrown");
  connect(held_, &QCheckBox::clicked, this, [this](bool on) {
    change([on](Prop& prop) {
      prop.type = on ? PropType::Item : PropType::Mesh;
      prop.mass = default_prop(prop.type).mass;
    });
  });
  shape_label_ = faint_label("Shape");
  shape_ = new QComboBox;
  shape_->setObjectName("item shape");
  for (const std::string_view name : kItemShapeNames) shape_->addItem(as_title(name));
  connect(shape_, &QComboBox::activated, this, [this](int index) {
    change([this, index](Prop& prop) {
      if (prop.shape == static_cast<ItemShape>(index)) return;
      const Prop fresh = default_item(static_cast<ItemShape>(index));
      if (prop.name.starts_with(default_item(prop.shape).name)) {  // It has no name of the user's.
        prop.name = fresh.name;
        for (int number = 2; is_name_taken(session_, prop.name); ++number)
          prop.name = fresh.name + " " + std::to_string(number);
      }
      prop.shape = fresh.shape;
      prop.size = fresh.size;
      prop.mass = fresh.mass;
    });
  });
}

void PropsPanel::change(const std::function<void(Prop&)>& edit) {
  const std::string name = session_.selection.prop();
  if (std::optional<Prop> prop = prop_now(session_, name)) {
    edit(*prop);
    change_prop(session_, name, *prop);
  }
  refresh();
}

void PropsPanel::turn_mesh(char up) {
  change([this, up](Prop& prop) {
    try {
      const Prop turned = read_mesh_prop(prop.file, up);
      prop.size = turned.size * (prop.size.norm() / turned.size.norm());
      prop.mesh = turned.mesh;
      prop.up = up;
    } catch (const InputError& error) {
      session_.notifier.notice(error.what());
    }
  });
}

void PropsPanel::refresh() {
  const std::vector<Prop> room = room_of(session_);
  const int count = static_cast<int>(room.size());
  const QSignalBlocker quiet(list_);
  while (list_->count() > count) delete list_->takeItem(count);
  int selected = -1;
  for (int row = 0; row < count; ++row) {
    if (row == list_->count()) list_->addItem(QString());
    list_->item(row)->setText(to_qt(room[row].name));
    if (room[row].name == session_.selection.prop()) selected = row;
  }
  list_->setCurrentRow(selected);
  if (selected >= 0) list_->scrollToItem(list_->item(selected));

  const std::optional<Prop> prop = prop_now(session_, session_.selection.prop());
  form_->setVisible(prop.has_value());
  if (!prop) return;
  const bool sofa = has_back(*prop);
  const bool stairs = prop->type == PropType::Stairs;
  name_->setText(to_qt(prop->name));
  for (int axis = 0; axis < 3; ++axis) {
    show_value(*position_[axis], prop->position[axis]);
    show_value(*size_[axis], prop->size[axis]);
  }
  show_value(*heading_, degrees(prop->heading));
  show_value(*seat_, prop->size.y());
  show_value(*mass_, prop->mass);
  size_label_->setText(sofa ? "Seat" : "Size");
  seat_or_mass_->setText(sofa ? "Seat height" : stairs ? "Treads" : is_free(*prop) ? "Mass" : "");
  show_value(*treads_, treads_of(*prop));
  up_->setCurrentIndex(up_->findData(int{prop->up}));
  up_->setVisible(prop->mesh != nullptr);
  treads_->setVisible(stairs);
  seat_->setVisible(sofa);
  mass_->setVisible(is_free(*prop));
  hanging_->setVisible(prop->type == PropType::Bag);
  hanging_->setChecked(prop->hanging);
  hinge_->setVisible(prop->type == PropType::Door);
  hinge_->setChecked(prop->hinged_right);
  held_->setVisible(prop->mesh != nullptr);
  held_->setChecked(prop->type == PropType::Item);
  for (QWidget* widget : std::initializer_list<QWidget*>{shape_label_, shape_})
    widget->setVisible(prop->type == PropType::Item && !prop->mesh);
  shape_->setCurrentIndex(static_cast<int>(prop->shape));
}

}  // namespace understudy
