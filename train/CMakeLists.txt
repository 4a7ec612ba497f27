find_package(Python 3.9 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 REQUIRED)

# Makes the sources in bindings/<name> the Python module understudy_<name>, in the build's python folder.
function(understudy_bindings name)
  file(GLOB sources CONFIGURE_DEPENDS bindings/${name}/*.cpp)
  if(sources)
    pybind11_add_module(understudy_${name}_py NO_EXTRAS ${sources})
    target_link_libraries(understudy_${name}_py PRIVATE ${ARGN})
    set_target_properties(understudy_${name}_py PROPERTIES OUTPUT_NAME understudy_${name}
                                                           LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/python)
  endif()
endfunction()

understudy_bindings(planning understudy_planner)
understudy_bindings(gym understudy_director)
