# Runs the generator on specs/, and compiles what it emits.
include(CheckCSourceRuns)

set(DPSBP_PAPER_OPERATORS dg4 dg5 dg6 fd4 fd5 drp4 drp5)
set(DPSBP_FUSED "" CACHE STRING "Operators whose kernels are linked: a list, all, or empty for the paper's. The others are made on demand")
set(DPSBP_ALL_SCHEMES "" CACHE STRING
    "Operators that get a linked kernel for every form and rule of a system, not only for its default")
set(DPSBP_ISAS "" CACHE STRING "Instruction sets, from avx512, avx2 and portable; empty for this machine's best")

set(linked ${DPSBP_FUSED})
if(NOT linked)
  set(linked ${DPSBP_PAPER_OPERATORS} ${DPSBP_ALL_SCHEMES})
endif()

set(isas ${DPSBP_ISAS})
if(NOT isas)
  check_c_source_runs("int main(void) { return !__builtin_cpu_supports(\"avx512dq\"); }" DPSBP_RUNS_AVX512)
  check_c_source_runs("int main(void) { return !__builtin_cpu_supports(\"avx2\") || !__builtin_cpu_supports(\"fma\"); }"
                      DPSBP_RUNS_AVX2)
  if(DPSBP_RUNS_AVX512)
    set(isas avx512)
  elseif(DPSBP_RUNS_AVX2)
    set(isas avx2)
  else()
    set(isas portable)
  endif()
endif()

set(generated ${PROJECT_BINARY_DIR}/generated)
file(GLOB operator_specs CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/specs/operators/*.lua)
file(GLOB equation_specs CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/specs/equations/*.lua)
file(GLOB stepper_specs CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/specs/steppers/*.lua)
file(GLOB templates CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/templates/*.in)

function(stem_of variable spec)
  get_filename_component(stem ${spec} NAME_WLE)
  string(MAKE_C_IDENTIFIER ${stem} stem)
  set(${variable} ${stem} PARENT_SCOPE)
endfunction()

# Targets need an operator's name before the generator exists. One that the spec computes is its file's.
function(name_of variable spec)
  stem_of(name ${spec})
  file(READ ${spec} text)
  string(REGEX REPLACE "--[^\n]*" "" text "${text}")
  if(text MATCHES "[^A-Za-z_]name *= *[\"']([A-Za-z][-A-Za-z0-9_]*)[\"'] *[,;}\r\n]")
    set(name ${CMAKE_MATCH_1})
  endif()
  set(${variable} ${name} PARENT_SCOPE)
endfunction()

function(generated_library target)
  add_library(${target} OBJECT EXCLUDE_FROM_ALL ${ARGN})
  target_include_directories(${target} PRIVATE ${generated})
  add_dependencies(${target} generate)
endfunction()

# kernel_library(TARGET STEM ISA): an operator's kernels for one instruction set.
function(kernel_library target stem isa)
  if(NOT isa_options_${isa})
    message(FATAL_ERROR "DPSBP_ISAS: there is no instruction set \"${isa}\"; choose from avx512, avx2 and portable")
  endif()
  set_source_files_properties(${generated}/kernels/${stem}.c PROPERTIES GENERATED ON)
  generated_library(${target} ${generated}/kernels/${stem}.c)
  target_compile_options(${target} PRIVATE ${isa_options_${isa}} -ffp-contract=fast)
endfunction()

set(emitted ${generated}/registry.c)
set(committed registry.c)
set(equation_sources)
foreach(spec ${equation_specs})
  stem_of(stem ${spec})
  list(APPEND equation_sources ${generated}/equations/${stem}.c)
  list(APPEND emitted ${generated}/equations/${stem}.c ${generated}/equations/${stem}.h)
  list(APPEND committed equations/${stem}.c equations/${stem}.h)
endforeach()
foreach(spec ${operator_specs})
  stem_of(stem ${spec})
  list(APPEND emitted ${generated}/operators/${stem}.c ${generated}/kernels/${stem}.c ${generated}/registries/${stem}.c)
  list(APPEND committed operators/${stem}.c)
  if(stem MATCHES "^(dg4|dg6|fd4|drp5)$")
    list(APPEND committed kernels/${stem}.c)
  endif()
endforeach()

# The generator leaves alone what would not change, so a rebuild compiles only what did.
add_custom_command(OUTPUT ${generated}/stamp BYPRODUCTS ${emitted}
  COMMAND dpsbp-gen emit ${operator_specs} ${equation_specs} -o ${generated}
  COMMAND ${CMAKE_COMMAND} -E touch ${generated}/stamp
  DEPENDS dpsbp-gen ${operator_specs} ${equation_specs} ${stepper_specs} ${templates}
  COMMENT "Deriving, verifying and emitting the operators" VERBATIM)
add_custom_target(generate DEPENDS ${generated}/stamp)

# generated/ holds a copy of all but the kernels, of which four operators stand for the rest.
list(JOIN committed "," committed)
set(DPSBP_SYNC_GENERATED -DFROM=${generated} -DTO=${PROJECT_SOURCE_DIR}/generated -DFILES=${committed}
    -P ${CMAKE_CURRENT_LIST_DIR}/GenerateCopy.cmake)
add_custom_target(regenerate COMMAND ${CMAKE_COMMAND} ${DPSBP_SYNC_GENERATED} VERBATIM)
add_dependencies(regenerate generate)

# DPSBP_GENERATED_OBJECTS is all that a program or library with every operator links, and DPSBP_OTHER_KERNELS the
# targets of the kernels that it leaves out. For one operator it is DPSBP_OBJECTS_OF_<name>, for each name in
# DPSBP_OPERATORS. Each of these is compiled only if something links it.
generated_library(generated_equations ${equation_sources})
generated_library(generated_registry ${generated}/registry.c)
set(DPSBP_GENERATED_OBJECTS $<TARGET_OBJECTS:generated_equations> $<TARGET_OBJECTS:generated_registry>)
set(DPSBP_OPERATORS)
foreach(spec ${operator_specs})
  stem_of(stem ${spec})
  name_of(name ${spec})
  if(name IN_LIST DPSBP_OPERATORS OR name STREQUAL "gen")
    message(FATAL_ERROR "${spec}: name: \"${name}\" is taken; choose another")
  endif()
  generated_library(generated_table_${stem} ${generated}/operators/${stem}.c)
  generated_library(generated_registry_${stem} ${generated}/registries/${stem}.c)
  set(objects $<TARGET_OBJECTS:generated_table_${stem}>)
  list(APPEND DPSBP_GENERATED_OBJECTS ${objects})
  if(name IN_LIST linked OR linked STREQUAL "all")
    list(APPEND DPSBP_LINKED_OPERATORS ${name})
  endif()
  foreach(isa ${isas})
    kernel_library(generated_${isa}_${stem} ${stem} ${isa})
    if(name IN_LIST DPSBP_ALL_SCHEMES)
      target_compile_definitions(generated_${isa}_${stem} PRIVATE ALL_SCHEMES)
    endif()
    list(APPEND objects $<TARGET_OBJECTS:generated_${isa}_${stem}>)
    if(name IN_LIST DPSBP_LINKED_OPERATORS)
      list(APPEND DPSBP_GENERATED_OBJECTS $<TARGET_OBJECTS:generated_${isa}_${stem}>)
    else()
      list(APPEND DPSBP_OTHER_KERNELS generated_${isa}_${stem})
    endif()
  endforeach()
  list(APPEND DPSBP_OPERATORS ${name})
  set(DPSBP_OBJECTS_OF_${name} ${objects} $<TARGET_OBJECTS:generated_equations> $<TARGET_OBJECTS:generated_registry_${stem}>)
endforeach()

# Link this for the runtime with every operator.
add_library(dpsbp_generated INTERFACE)
target_sources(dpsbp_generated INTERFACE ${DPSBP_GENERATED_OBJECTS})
target_link_libraries(dpsbp_generated INTERFACE dpsbp_runtime)
