// Shared objects on disk: where they are, and opening them for good.
#pragma once

#include <string>
#include <vector>

#include "error.hpp"

namespace rimini::core {

using PluginEntry = const rimini_descriptor* (*)(std::int32_t);

// The folders that stand beside this library, wherever it was moved.
std::string bundled_plugin_folder();
// Those of RIMINI_PLUGIN_PATH.
std::vector<std::string> user_plugin_folders();
// Sorted by name. A folder that cannot be read has none.
std::vector<std::string> shared_objects_in(const std::string& folder);

// Throws the reason, without the path, if the file is no plugin for this library.
PluginEntry open_plugin(const std::string& path);

enum class InstructionSet { baseline, avx2, avx512 };

const char* name_of(InstructionSet set);
// The best that the processor has, or the one that RIMINI_ISA names.
InstructionSet choose_instruction_set();
// The table of the best build of a bundled module that needs no more than `set`.
const void* open_module(const std::string& name, InstructionSet set);

}  // namespace rimini::core
