find_package(GTest REQUIRED)

# Makes the sources of the calling folder one test program that links the given targets.
function(understudy_test name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE GTest::gtest_main ${ARGN})
  # The work is done in the libraries, so optimising a test would only lengthen the build.
  target_compile_options(${name} PRIVATE -O0)
  if(NOT CMAKE_UNITY_BUILD)
    target_precompile_headers(${name} PRIVATE <Eigen/Geometry> <gtest/gtest.h>)
  endif()
  add_test(NAME ${name} COMMAND ${name})
endfunction()

file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(suite IN LISTS suites)
  get_filename_component(folder ${suite} DIRECTORY)
  get_filename_component(subject ${folder} NAME)
  if(NOT subject MATCHES "^(ui|render)$" OR TARGET understudy_${subject})
    add_subdirectory(${folder})
  endif()
endforeach()
