# The CMake package Understudy: the headers that docs/architecture.md offers, and the libraries behind them.
set(libraries base motion scene io take nn language planner physics tracker library acting actor tasks director)
list(TRANSFORM libraries PREPEND understudy_)

add_library(understudy_stage INTERFACE)
set_target_properties(understudy_stage PROPERTIES EXPORT_NAME stage)
target_link_libraries(understudy_stage INTERFACE understudy_director)
target_compile_features(understudy_stage INTERFACE cxx_std_20)
target_include_directories(understudy_stage INTERFACE $<INSTALL_INTERFACE:include/understudy>)
# Eigen would align, and so lay out, its types differently in a program that is compiled for newer instructions.
target_compile_definitions(understudy_stage INTERFACE EIGEN_MAX_ALIGN_BYTES=16 EIGEN_MAX_STATIC_ALIGN_BYTES=16)
install(TARGETS understudy_stage ${libraries} EXPORT Understudy ARCHIVE DESTINATION lib/understudy COMPONENT library)
install(EXPORT Understudy NAMESPACE Understudy:: FILE UnderstudyTargets.cmake DESTINATION lib/cmake/Understudy
        COMPONENT library)

include(CMakePackageConfigHelpers)
write_basic_package_version_file(UnderstudyConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES UnderstudyConfig.cmake ${CMAKE_CURRENT_BINARY_DIR}/UnderstudyConfigVersion.cmake
        DESTINATION lib/cmake/Understudy COMPONENT library)

# Each of these is installed with all that it includes.
set(waiting core/base/assets.h core/base/error.h core/director/stage.h core/take/take.h)
set(headers "")
while(waiting)
  list(POP_FRONT waiting header)
  if(header IN_LIST headers)
    continue()
  endif()
  list(APPEND headers ${header})
  get_filename_component(folder ${header} DIRECTORY)
  install(FILES ${PROJECT_SOURCE_DIR}/${header} DESTINATION include/understudy/${folder} COMPONENT library)
  file(STRINGS ${PROJECT_SOURCE_DIR}/${header} included REGEX "^#include \"")
  list(TRANSFORM included REPLACE "^#include \"(.*)\"" "\\1")
  list(APPEND waiting ${included})
endwhile()
