#include "ui/panels/cast_panel.h"

#include <QColorDialog>
#include <QFormLayout>
#include <QPixmap>
#include <QVBoxLayout>

#include "core/scene/handling.h"
#include "core/scene/limits.h"
#include "core/scene/step_form.h"
#include "ui/look/widgets.h"
#include "ui/session/cast_edits.h"
#include "ui/session/room_edits.h"
#include "ui/view/composition.h"

namespace understudy {

CastPanel::CastPanel(Session& session, SegmentEditor& editor, const std::function<void()>& choose_character,
                     const std::function<void()>& undress)
    : session_(session),
      add_(push_button("Add actor", "Put another actor in the room", [this] { add_actor(session_); })),
      remove_(push_button("Remove actor", "Take the selected actor out", [this] { remove_actor(session_); })),
      colour_(push_button("Colour…", "The colour of the default body", [this] { choose_colour(); })),
      character_(push_button("Character…", {}, choose_character)),
      plain_(push_button("Default", "Use the default body", undress)) {
  constexpr int kLongestActorName = 40;  // Letters.
  list_->setObjectName("cast");
  list_->setToolTip("Prompts, clicks and keys go to the selected actor");
  list_->setMinimumHeight(50);
  list_->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Ignored);
  connect(list_, &QListWidget::currentRowChanged, this, [this](int row) { session_.selection.select_actor(row); });
  name_->setObjectName("actor name");
  name_->setToolTip("What prompts call this actor");
  name_->setPlaceholderText(to_qt(kUnnamedActor));
  name_->setMaxLength(kLongestActorName);
  on_entered(*name_, [this](const std::string& name) {
    rename_actor(session_, name);
    refresh();
  });
  add_start_fields(editor);
  holding_->setObjectName("actor holding");
  holding_->setFocusPolicy(Qt::TabFocus);
  holding_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
  holding_->setToolTip("What is in hand when the take begins. It is set before anything is recorded.");
  connect(holding_, &QComboBox::activated, this,
          [this] { set_holding(session_, holding_->currentData().toString().toStdString()); });

  auto* form = new QFormLayout;
  form->setSpacing(4);
  form->addRow(faint_label("Name"), name_);
  form->addRow(faint_label("Look"), row_of({colour_, character_, plain_}));
  form->addRow(faint_label("Start"), row_of({start_[0], start_[1], start_[2]}));
  form->addRow(faint_label("Holding"), holding_);
  for (QPushButton* button : {colour_, character_, plain_}) button->setStyleSheet("QPushButton { padding: 3px 4px; }");
  auto* column = new QVBoxLayout(this);
  column->addWidget(list_, 1);
  column->addLayout(row_of({add_, remove_}));
  column->addLayout(form);
  session.notifier.watch(Notifier::kTakes | Notifier::kProps | Notifier::kTransport | Notifier::kDocument,
                         [this] { refresh(); });
}

void CastPanel::add_start_fields(SegmentEditor& editor) {
  for (int field = 0; field < 3; ++field) {
    start_[field] =
        field < 2 ? number_field(-kFarthestMetres, kFarthestMetres, 2, "m") : number_field(-360, 360, 0, "°");
    const QString name = std::array{"X", "Z", "Heading"}[field];
    start_[field]->setObjectName("start " + name.toLower());
    start_[field]->setToolTip(name + " at the take's start. A recorded take is performed again.");
    connect(start_[field], &QDoubleSpinBox::valueChanged, this, [this, &editor, field](double value) {
      Start start = start_of(session_);
      (field < 2 ? start.position[field] : start.heading) = static_cast<float>(field < 2 ? value : radians(value));
      editor.move_start(start);
      refresh();
    });
  }
}

void CastPanel::choose_colour() {
  const QColor chosen =
      QColorDialog::getColor(to_qt_colour(badge_of(session_, session_.project.actor())), this, "Colour");
  if (chosen.isValid())
    set_colour(session_, Eigen::Vector3i(chosen.red(), chosen.green(), chosen.blue()).cast<float>() / 255);
}

// Items are reused, because this also runs from within their own signals.
void CastPanel::list_actors() {
  const QSignalBlocker quiet(list_);
  while (list_->count() > session_.project.cast_size()) delete list_->takeItem(session_.project.cast_size());
  for (int actor = 0; actor < session_.project.cast_size(); ++actor) {
    if (actor == list_->count()) list_->addItem(QString());
    QPixmap swatch(12, 12);
    swatch.fill(to_qt_colour(badge_of(session_, actor)));
    QIcon icon(swatch);
    icon.addPixmap(swatch, QIcon::Selected);
    list_->item(actor)->setIcon(icon);
    list_->item(actor)->setText(to_qt(name_of(session_, actor)));
  }
  list_->setCurrentRow(session_.project.actor());
}

void CastPanel::list_holdable() {
  holding_->clear();
  holding_->addItem("Nothing", QString());
  for (const Prop& prop : room_of(session_)) {
    if (suits(Verb::Drop, prop) && !is_bulky(prop)) holding_->addItem(to_qt(prop.name), to_qt(prop.name));
  }
  holding_->setCurrentIndex(std::max(holding_->findData(to_qt(session_.project.take().scene.start.holding)), 0));
  holding_->setEnabled(session_.project.take().frames() == 0);
}

void CastPanel::refresh() {
  list_actors();
  list_holdable();
  add_->setEnabled(session_.project.cast_size() < kMostActors);
  remove_->setEnabled(session_.project.cast_size() > 1);
  show_words(*name_, session_.project.take().scene.billing.name);
  const std::string& file = session_.characters.file_of(session_.project.actor());
  character_->setToolTip(plain_tooltip(file.empty() ? "Draw and export this actor as a rigged humanoid" : to_qt(file)));
  colour_->setEnabled(file.empty());
  plain_->setEnabled(!file.empty());
  const Start start = start_of(session_);
  for (int axis = 0; axis < 2; ++axis) show_value(*start_[axis], start.position[axis]);
  show_value(*start_[2], degrees(start.heading));
}

}  // namespace understudy
