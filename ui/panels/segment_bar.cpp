#include "ui/panels/segment_bar.h"

#include <QColor>
#include <limits>

#include "core/export/export.h"
#include "core/scene/limits.h"
#include "ui/look/widgets.h"
#include "ui/panels/timeline.h"
#include "ui/session/cast_edits.h"
#include "ui/view/composition.h"

namespace understudy {

SegmentBar::SegmentBar(Session& session, SegmentEditor& editor, const std::function<void()>& edit_step)
    : session_(session),
      length_(number_field(1 / kTakeFps, kLongestSeconds, 2, "s")),
      moment_(number_field(-1, double{kLongestSeconds} * kHighestExportFps, 0, {})),
      manner_(words_field({})),
      look_at_(new QComboBox),
      speed_(number_field(kLeastManner, kMostManner, 2, "×")),
      size_(number_field(kLeastManner, kMostManner, 2, "×")),
      seed_(number_field(0, std::numeric_limits<int>::max(), 0, {})),
      more_(push_button("More…", "Every field of the selected step", edit_step)),
      others_(push_button("Other performances", "Show four more ways to perform the selected segment",
                          [this, &editor] { editor.draw_others(session_.selection.segment()); })),
      side_by_side_(new QCheckBox("Side by side")),
      again_(push_button("Perform again", "Perform the hatched segments again, in the set as it now is",
                         [&editor] { editor.perform_upset(); })) {
  auto* row = new QHBoxLayout(this);
  row->setContentsMargins(8, 3, 8, 3);
  row->setSpacing(6);
  add_fields(editor);
  row->addWidget(more_);
  row->addWidget(others_);
  add_draws(editor);
  row->addStretch();
  again_->setProperty("primary", true);
  row->addWidget(again_);
  setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
  session.notifier.watch(Notifier::kTakes | Notifier::kTransport, [this] { refresh(); });
}

void SegmentBar::add_field(const QString& label, QWidget* field, int width, const QString& tip) {
  field->setObjectName("segment " + label.toLower());
  field->setFixedWidth(width);
  auto* group = new QWidget;
  group->setToolTip(tip);
  group->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Fixed);
  group->setLayout(row_of({faint_label(label), field}));
  group->layout()->setContentsMargins(0, 0, 0, 0);
  layout()->addWidget(group);
  fields_.push_back(group);
}

void SegmentBar::add_fields(SegmentEditor& editor) {
  constexpr int kNumberWidth = 58;  // Pixels.
  constexpr int kWordsWidth = 92;
  add_field("Length", length_, kNumberWidth + 4, "How long the segment lasts");
  add_field("Moment", moment_, kNumberWidth,
            "The frame, at the export's rate, on which the actor arrives, touches the seat, hits, grips or lets go");
  add_field("Manner", manner_, kWordsWidth, "How it is done, such as: wearily");
  add_field("Look at", look_at_, kWordsWidth, "A prop or an actor that the head follows throughout");
  add_field("Speed", speed_, kNumberWidth, "Times its own tempo");
  add_field("Size", size_, kNumberWidth, "Times its own size");
  add_field("Seed", seed_, kNumberWidth, "Another number gives another performance");
  for (QDoubleSpinBox* field : {length_, moment_}) field->setSpecialValueText("–");
  look_at_->setFocusPolicy(Qt::TabFocus);

  const auto change = [this, &editor](const std::string& label, const std::function<void(Step&)>& how) {
    editor.change_step(session_.selection.segment(), label, how);
  };
  connect(length_, &QDoubleSpinBox::valueChanged, this, [this, &editor](double seconds) {
    const int index = session_.selection.segment();
    if (index < 0) return;
    const Segment& segment = session_.project.take().segments[index];
    editor.lengthen_by(index,
                       static_cast<float>(seconds) - static_cast<float>(segment.last - segment.first) / kTakeFps);
  });
  connect(moment_, &QDoubleSpinBox::valueChanged, this, [this, &editor](double frame) {
    if (frame < 0) return editor.free_moment(session_.selection.segment());
    editor.set_moment(session_.selection.segment(), static_cast<float>(frame / session_.viewfinder.rate()));
  });
  on_entered(*manner_, [change](const std::string& words) {
    change("Change manner", [&words](Step& step) { step.manner = words; });
  });
  connect(look_at_, &QComboBox::activated, this, [this, change] {
    change("Look at", [name = look_at_->currentData().toString().toStdString()](Step& step) { step.look_at = name; });
  });
  connect(speed_, &QDoubleSpinBox::valueChanged, this, [change](double speed) {
    change("Change speed", [speed](Step& step) { step.speed = static_cast<float>(speed); });
  });
  connect(size_, &QDoubleSpinBox::valueChanged, this, [change](double size) {
    change("Change size", [size](Step& step) { step.size = static_cast<float>(size); });
  });
  connect(seed_, &QDoubleSpinBox::valueChanged, this,
          [change](double seed) { change("Change seed", [seed](Step& step) { step.seed = static_cast<int>(seed); }); });
}

void SegmentBar::add_draws(SegmentEditor& editor) {
  for (const std::uint32_t colour : kDrawColours) {
    const std::size_t index = keep_.size();
    keep_.push_back(push_button(QString("Keep %1").arg(index + 1), "Keep the performance of this colour",
                                [&editor, index] { editor.keep_draw(index); }));
    keep_.back()->setStyleSheet("QPushButton { padding: 3px 4px; color: " + QColor(QRgb{colour}).name() + "; }");
    layout()->addWidget(keep_.back());
  }
  side_by_side_->setToolTip("Off, they are drawn as ghosts in the actor's place");
  connect(side_by_side_, &QCheckBox::clicked, this, [this](bool on) {
    Draws draws = session_.selection.draws();
    draws.side_by_side = on;
    session_.selection.show_draws(std::move(draws));
  });
  layout()->addWidget(side_by_side_);
}

void SegmentBar::show_props(const std::string& chosen) {
  look_at_->clear();
  look_at_->addItem("–", QString());
  if (session_.selection.segment() < 0) return;
  for (const Prop& prop : things_of(session_)) look_at_->addItem(to_qt(prop.name), to_qt(prop.name));
  look_at_->setCurrentIndex(std::max(look_at_->findData(to_qt(chosen)), 0));
}

void SegmentBar::refresh() {
  const Take& take = session_.project.take();
  const int index = session_.selection.segment();
  const Segment segment = index >= 0 ? take.segments[index] : Segment();
  const Step& step = segment.step;
  const std::optional<int> marker = marker_of(segment);
  show_value(*length_, static_cast<float>(segment.last - segment.first) / kTakeFps);
  show_value(*moment_, step.at  ? std::round(*step.at * session_.viewfinder.rate())
                       : marker ? static_cast<float>(session_.viewfinder.counted(*marker))
                                : -1);
  show_words(*manner_, step.manner);
  show_props(step.look_at);
  show_value(*speed_, step.speed);
  show_value(*size_, step.size);
  show_value(*seed_, step.seed.value_or(take.parameters.integer("planner.seed")));
  for (QWidget* widget : fields_) widget->setEnabled(index >= 0);
  for (QWidget* widget : {more_, others_}) widget->setEnabled(index >= 0);

  const Draws& draws = session_.selection.draws();
  for (std::size_t i = 0; i < keep_.size(); ++i) keep_[i]->setVisible(i < draws.motions.size());
  side_by_side_->setVisible(!draws.motions.empty());
  side_by_side_->setChecked(draws.side_by_side);
  const auto upset = std::ranges::count_if(take.segments, [](const Segment& other) { return !other.upset.empty(); });
  again_->setText(QString("Perform %1 again").arg(upset));
  again_->setVisible(upset > 0);
  fit();
}

void SegmentBar::resizeEvent(QResizeEvent* /*event*/) { fit(); }

void SegmentBar::fit() {
  const auto room_for = [this](const QWidget* widget) { return widget->sizeHint().width() + layout()->spacing(); };
  int left = width() - layout()->contentsMargins().left() - layout()->contentsMargins().right();
  for (const QAbstractButton* button : findChildren<QAbstractButton*>(QString(), Qt::FindDirectChildrenOnly)) {
    if (button->isVisibleTo(this)) left -= room_for(button);
  }
  for (QWidget* field : fields_) {
    left -= room_for(field);
    field->setVisible(left >= 0);
  }
}

}  // namespace understudy
