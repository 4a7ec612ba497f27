#include "ui/panels/actor_panel.h"

#include <QGridLayout>
#include <QVBoxLayout>

#include "ui/look/widgets.h"
#include "ui/panels/parameter_panel.h"

namespace understudy {

ActorPanel::ActorPanel(Session& session, SegmentEditor& editor)
    : session_(session),
      whole_(push_button("Whole take", "These dials act at once, on all that is performed from now on",
                         [this] { show_segment(false); })),
      segment_(push_button("Selected segment", "These dials add to the take's, and the segment is performed again",
                           [this] { show_segment(true); })),
      pages_(new QStackedWidget) {
  QLineEdit* manner = words_field("tired");
  manner->setObjectName("actor manner");
  manner->setToolTip("Colours all that the actor does. A recorded take is performed again.");
  on_entered(*manner, [&editor](const std::string& words) { editor.set_manner(words); });
  for (QPushButton* button : {whole_, segment_}) button->setCheckable(true);
  pages_->addWidget(new ParameterPanel(session, "actor"));
  pages_->addWidget(make_segment_dials(editor));
  for (int page = 0; page < pages_->count(); ++page) pages_->widget(page)->layout()->setContentsMargins(0, 0, 0, 0);

  auto* column = new QVBoxLayout(this);
  column->setSpacing(5);
  QLabel* whose = plain_label();
  column->addLayout(row_of({whose, manner}));
  column->addLayout(row_of({whole_, segment_}));
  column->addWidget(pages_, 1);
  show_segment(false);
  session.notifier.watch(Notifier::kTakes, [this, manner, whose] {
    const QString name =
        fontMetrics().elidedText(to_qt(session_.project.take().scene.billing.name), Qt::ElideRight, 80);
    whose->setText(session_.project.cast_size() > 1 ? name + "'s manner" : "Manner");
    show_words(*manner, session_.project.take().scene.manner);
    const int selected = session_.selection.segment();
    segment_->setEnabled(selected >= 0);
    if (std::exchange(selected_, selected) != selected) show_segment(selected >= 0);
  });
}

void ActorPanel::show_segment(bool on) {
  whole_->setChecked(!on);
  segment_->setChecked(on);
  pages_->setCurrentIndex(on ? 1 : 0);
}

QWidget* ActorPanel::make_segment_dials(SegmentEditor& editor) {
  constexpr int kNotches = 20;  // From the middle to an end.
  auto* page = new QWidget;
  auto* grid = new QGridLayout(page);
  grid->setSpacing(4);
  for (int dial = 0; dial < kDialCount; ++dial) {
    const std::string key = "actor." + std::string(kDialNames[dial]);
    const ParameterSpec& spec = *std::ranges::find(parameter_specs(), key, &ParameterSpec::key);
    QDoubleSpinBox* field = number_field(-1, 1, 2, {});
    field->setObjectName("segment " + to_qt(kDialNames[dial]));
    field->setFixedWidth(60);
    auto* slider = new QSlider(Qt::Horizontal);
    slider->setObjectName(field->objectName() + " slider");
    slider->setRange(-kNotches, kNotches);
    slider->setProperty("centred", true);
    slider->setTracking(false);  // Each value is a performance.
    slider->setFocusPolicy(Qt::NoFocus);
    for (QWidget* widget : std::initializer_list<QWidget*>{field, slider})
      widget->setToolTip(plain_tooltip(to_qt(spec.help)));
    connect(slider, &QSlider::sliderMoved, field, [field](int notch) { show_value(*field, notch / double{kNotches}); });
    const auto set = [this, &editor, dial](double value) {
      editor.change_step(session_.selection.segment(), "Turn dial",
                         [=](Step& step) { step.dials[dial] = static_cast<float>(value); });
    };
    connect(field, &QDoubleSpinBox::valueChanged, this, set);
    connect(slider, &QSlider::valueChanged, this, [set](int notch) { set(notch / double{kNotches}); });
    session_.notifier.watch(Notifier::kTakes, [this, dial, field, slider] {
      const int index = session_.selection.segment();
      const float value = index >= 0 ? session_.project.take().segments[index].step.dials[dial] : 0;
      show_value(*field, value);
      const QSignalBlocker quiet(slider);
      slider->setValue(qRound(value * kNotches));
    });
    grid->addWidget(plain_label(to_qt(spec.label)), dial, 0);
    grid->addWidget(slider, dial, 1);
    grid->addWidget(field, dial, 2);
  }
  grid->setRowStretch(kDialCount, 1);
  return page;
}

}  // namespace understudy
