#include "ui/dialogs/export_dialog.h"

#include <QCheckBox>
#include <QComboBox>
#include <QDialog>
#include <QDir>
#include <QDoubleSpinBox>
#include <QFileDialog>
#include <QFileInfo>
#include <QLineEdit>
#include <QMessageBox>
#include <QSettings>

#include "core/io/files.h"
#include "ui/dialogs/form_dialog.h"
#include "ui/look/widgets.h"

namespace understudy {
namespace {

class ExportDialog : public FormDialog {
 public:
  ExportDialog(QWidget* parent, const ExportSubject& subject)
      : FormDialog(parent, "Export", "Export"), several_(subject.take_count > 1) {
    const bool has_range = subject.has_range;
    QString take_name = subject.take_name;
    actor_->addItems(subject.cast);
    actor_->setCurrentIndex(subject.directed);
    actor_->setObjectName("export actor");
    cuts_->setChecked(subject.has_cuts);
    cuts_->setEnabled(subject.has_cuts);
    setMinimumWidth(520);
    for (const FormatInfo& info : export_formats())
      format_->addItem(to_qt(info.label) + "  (" + to_qt(info.ending) + ")");
    for (const ExportPreset& preset : export_presets()) preset_->addItem(to_qt(preset.name));
    preset_->setPlaceholderText("Custom");
    unit_->addItems({"Metres", "Centimetres", "Millimetres", "Inches"});
    up_->addItems({"Y", "Z"});
    bones_->addItems({"SMPL", "Mixamo", "Unreal"});
    bones_->setToolTip("Of the default body. A character keeps its own.");
    bones_->setObjectName("export bones");
    bones_->setCurrentIndex(std::clamp(QSettings().value("export/bone_names").toInt(), 0, bones_->count() - 1));
    mirror_->setObjectName("export/mirror");
    parent_->setEnabled(subject.has_items);
    root_->addItems({"Travelling", "In place"});
    rest_on_floor_->setToolTip("Right for Blender. Tools that add position channels to offsets need it off.");
    range_->setEnabled(has_range);
    range_->setChecked(has_range);
    name_->setPlaceholderText(take_name);
    name_->setMaxLength(120);
    cycle_->setToolTip("It starts at the origin, and travels along +Z or faces it.");
    own_space_->setToolTip("So that the animation plays on the rig that you already have.");
    for (const auto& [key, box] : remembered()) box->setObjectName(key);
    cycle_->setObjectName("export/cycle");
    all_->setObjectName("export/all_takes");
    name_->setObjectName("export name");
    path_->setObjectName("export path");
    preset_->setObjectName("export preset");
    form().addRow("File", row_of({path_, push_button("Browse…", "Choose the file", [this] { browse(); })}));
    form().addRow("Format", format_);
    form().addRow("Actor", actor_);
    form().addRow("", cuts_);
    form().addRow("Preset", preset_);
    form().addRow("Frame rate", fps_);
    form().addRow("Units", unit_);
    form().addRow("Up axis", up_);
    form().addRow("", own_space_);
    form().addRow("", rest_on_floor_);
    form().addRow("Clip name", name_);
    form().addRow("Bone names", bones_);
    form().addRow("Travel", root_);
    for (QCheckBox* box : {root_bone_, cycle_, mirror_, range_, all_, fingers_, only_animation_, parent_, smplx_})
      form().addRow("", box);

    const QSettings settings;
    show_options({.fps = settings.value("export/fps", kTakeFps).toFloat(),
                  .unit = Unit{std::clamp(settings.value("export/unit", 1).toInt(), 0, unit_->count() - 1)},
                  .up = settings.value("export/z_up").toBool() ? UpAxis::Z : UpAxis::Y,
                  .rest_on_floor = settings.value("export/rest_on_floor").toBool(),
                  .bare_root = settings.value("export/bare_root", settings.value("export/z_up")).toBool(),
                  .mark_loops = settings.value("export/mark_loops").toBool()});
    for (const auto& [key, box] : remembered()) box->setChecked(settings.value(key, box == own_space_).toBool());
    connect(all_, &QCheckBox::toggled, this, [this, has_range](bool all) {
      range_->setEnabled(has_range && !all);
      name_->setEnabled(!all);
    });
    for (QCheckBox* box : {cycle_, only_animation_}) connect(box, &QCheckBox::toggled, this, [this] { follow_path(); });
    connect(path_, &QLineEdit::textChanged, this, [this] { follow_path(); });
    connect(format_, &QComboBox::activated, this, [this](int index) { set_ending(export_formats()[index].ending); });
    connect(preset_, &QComboBox::activated, this, [this](int index) {
      show_options(export_presets()[index].options);
      preset_->setCurrentIndex(index);
    });
    for (QComboBox* box : {unit_, up_}) connect(box, &QComboBox::activated, this, [this] { name_preset(); });
    connect(rest_on_floor_, &QCheckBox::clicked, this, [this] { name_preset(); });
    const QDir folder(settings.value("export/folder", QDir::currentPath()).toString());
    path_->setText(folder.filePath(take_name.replace('/', '-') + settings.value("export/ending", ".glb").toString()));
  }

  [[nodiscard]] ExportRequest request() const {
    return {path(), options(), range_->isChecked() && !all_takes(), all_takes(), cuts_->isChecked()};
  }

  void accept() override {
    try {
      check_writable(path());
    } catch (const InputError& error) {
      return set_problem(error.what());
    }
    if (QFileInfo::exists(from_path(path())) && path_->text() != confirmed_ &&
        ask(this, from_path(path().filename()) + " exists. Replace it?", QMessageBox::Yes | QMessageBox::No) !=
            QMessageBox::Yes) {
      return;
    }
    QSettings settings;
    settings.setValue("export/folder", from_path(path().parent_path()));
    settings.setValue("export/ending", to_qt(ending_of(path())));
    settings.setValue("export/fps", fps_->value());
    settings.setValue("export/unit", unit_->currentIndex());
    settings.setValue("export/bone_names", bones_->currentIndex());
    settings.setValue("export/z_up", options().up == UpAxis::Z);
    settings.setValue("export/rest_on_floor", rest_on_floor_->isChecked());
    settings.setValue("export/bare_root", engine_.bare_root);
    settings.setValue("export/mark_loops", engine_.mark_loops);
    for (const auto& [key, box] : remembered()) settings.setValue(key, box->isChecked());
    FormDialog::accept();
  }

 private:
  [[nodiscard]] std::array<std::pair<const char*, QCheckBox*>, 5> remembered() const {
    return {{{"export/own_space", own_space_},
             {"export/root_motion", root_bone_},
             {"export/fingers", fingers_},
             {"export/animation_only", only_animation_},
             {"export/smplx", smplx_}}};
  }

  [[nodiscard]] bool all_takes() const { return all_->isChecked(); }

  [[nodiscard]] std::filesystem::path path() const {
    QString text = path_->text();
    if (text.startsWith("~/")) text.replace(0, 1, QDir::homePath());
    return to_path(QFileInfo(text).absoluteFilePath());
  }

  [[nodiscard]] ExportOptions options() const {
    return {.fps = static_cast<float>(fps_->value()),
            .unit = Unit{unit_->currentIndex()},
            .up = UpAxis{up_->currentIndex()},
            .in_place = root_->currentIndex() == 1,
            .rest_on_floor = rest_on_floor_->isChecked(),
            .own_space = own_space_->isChecked(),
            .bare_root = engine_.bare_root,
            .mark_loops = engine_.mark_loops,
            .cycle = cycle_->isChecked(),
            .root_motion = root_bone_->isChecked(),
            .fingers = fingers_->isChecked(),
            .animation_only = only_animation_->isChecked(),
            .smplx = smplx_->isChecked(),
            .name = all_takes() ? std::string() : name_->text().trimmed().toStdString(),
            .actor = !actor_->isHidden() && actor_->count() > 1 ? actor_->currentText().toStdString() : std::string(),
            .mirror = mirror_->isChecked(),
            .bone_names = bones_->isHidden() ? BoneSet::Smpl : BoneSet{bones_->currentIndex()},
            .parent_items = parent_->isChecked() && !parent_->isHidden()};
  }

  void show_options(const ExportOptions& shown) {
    engine_ = shown;
    fps_->setValue(shown.fps);
    unit_->setCurrentIndex(static_cast<int>(shown.unit));
    up_->setCurrentIndex(static_cast<int>(shown.up));
    rest_on_floor_->setChecked(shown.rest_on_floor);
    name_preset();
  }

  /// Shows the first preset whose units and axes these are.
  void name_preset() {
    const auto presets = export_presets();
    const auto match = std::ranges::find_if(presets, [now = options()](const ExportPreset& preset) {
      return preset.options.unit == now.unit && preset.options.up == now.up &&
             preset.options.rest_on_floor == now.rest_on_floor && preset.options.bare_root == now.bare_root &&
             preset.options.mark_loops == now.mark_loops;
    });
    preset_->setCurrentIndex(match == presets.end() ? -1 : static_cast<int>(match - presets.begin()));
  }

  void set_ending(std::string_view ending) {
    const bool has_one = std::ranges::count(export_formats(), ending_of(path()), &FormatInfo::ending) > 0;
    const QString text = path_->text();
    path_->setText((has_one ? text.left(text.lastIndexOf('.')) : text) + to_qt(ending));
  }

  void follow_path() {
    try {
      const auto info = std::ranges::find(export_formats(), format_of(path()), &FormatInfo::format);
      format_->setCurrentIndex(static_cast<int>(info - export_formats().begin()));
      for (QComboBox* box : {unit_, up_}) form().setRowVisible(box, info->has_units);
      form().setRowVisible(rest_on_floor_, info->format == Format::Bvh);
      const bool scene = holds_scene(info->format);
      const bool picture = info->format == Format::Png || info->format == Format::Mp4;
      form().setRowVisible(
          actor_, actor_->count() > 1 && (cycle_->isChecked() || (!scene && !picture && info->format != Format::Take)));
      form().setRowVisible(bones_, scene || info->format == Format::Bvh);
      form().setRowVisible(parent_, scene && parent_->isEnabled() && !only_animation_->isChecked());
      form().setRowVisible(cuts_, picture && cuts_->isEnabled());
      form().setRowVisible(own_space_, info->format == Format::Fbx);
      form().setRowVisible(name_, scene || info->format == Format::Take);
      form().setRowVisible(all_, several_ && (scene || info->format == Format::Take));
      form().setRowVisible(root_bone_, scene || info->format == Format::Bvh);
      form().setRowVisible(fingers_, scene || info->format == Format::Bvh || info->format == Format::Npz);
      form().setRowVisible(only_animation_, scene);
      form().setRowVisible(smplx_, info->format == Format::Npz);
      if (!scene && info->format != Format::Take) all_->setChecked(false);
      set_problem({});
    } catch (const InputError& error) {
      set_problem(error.what());
    }
  }

  void browse() {
    const QString chosen = QFileDialog::getSaveFileName(this, "Export to", path_->text());
    if (chosen.isEmpty()) return;
    confirmed_ = chosen;
    path_->setText(chosen);
    set_ending(export_formats()[format_->currentIndex()].ending);
  }

  QLineEdit* path_ = new QLineEdit;
  QComboBox* format_ = new QComboBox;
  QComboBox* actor_ = new QComboBox;
  QCheckBox* cuts_ = new QCheckBox("Follow the cuts");
  QComboBox* preset_ = new QComboBox;
  QDoubleSpinBox* fps_ = number_field(kLowestExportFps, kHighestExportFps, 3, "fps");
  QComboBox* unit_ = new QComboBox;
  QComboBox* up_ = new QComboBox;
  QComboBox* bones_ = new QComboBox;
  QCheckBox* mirror_ = new QCheckBox("Mirrored: left and right exchanged");
  QCheckBox* parent_ = new QCheckBox("Items are parented to the hand that holds them");
  QComboBox* root_ = new QComboBox;
  QCheckBox* rest_on_floor_ = new QCheckBox("BVH rest pose stands on the floor");
  QCheckBox* range_ = new QCheckBox("Only the marked range");
  QCheckBox* own_space_ = new QCheckBox("An FBX character keeps its own units and axes");
  QLineEdit* name_ = new QLineEdit;
  QCheckBox* root_bone_ = new QCheckBox("Root motion: a bone on the floor travels and turns");
  QCheckBox* cycle_ = new QCheckBox("Only the best whole cycle, as a loop");
  QCheckBox* all_ = new QCheckBox("Every take, as named clips");
  QCheckBox* fingers_ = new QCheckBox("Finger bones on the default body");
  QCheckBox* only_animation_ = new QCheckBox("Only the animation, without meshes");
  QCheckBox* smplx_ = new QCheckBox("Laid out for SMPL-X");
  ExportOptions engine_;  ///< The last preset, for those of its choices that have no field.
  bool several_;
  QString confirmed_;  ///< A path that the file dialog has already asked about replacing.
};

}  // namespace

std::optional<ExportRequest> ask_export(QWidget* parent, const ExportSubject& subject) {
  ExportDialog dialog(parent, subject);
  return dialog.exec() == QDialog::Accepted ? std::optional(dialog.request()) : std::nullopt;
}

}  // namespace understudy
