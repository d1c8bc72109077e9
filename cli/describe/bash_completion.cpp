#include <fmt/core.h>

#include "cli/describe/describe.hpp"

namespace prismfft::cli {
namespace {

// It needs nothing of the bash-completion package, so it can be sourced on any cluster. Where it
// offers no word, `-o default` has bash offer file names, which it knows how to quote.
constexpr std::string_view kScript =
    R"script(# Completion of prismfft's commands, options and values, for bash.
_prismfft() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} before=${{COMP_WORDS[COMP_CWORD - 1]}} offers
  COMPREPLY=()
  # Bash splits --option=value into three words.
  if [[ $word == = ]]; then
    word=''
  elif [[ $before == = ]]; then
    before=${{COMP_WORDS[COMP_CWORD - 2]}}
  fi

  if ((COMP_CWORD == 1)); then
    offers='{commands}--help --version'
  else
    case "${{COMP_WORDS[1]}} $before" in
{cases}      *) return ;;
    esac
  fi
  compopt +o default 2>/dev/null
  mapfile -t COMPREPLY < <(compgen -W "$offers" -- "$word")
}}
complete -o default -F _prismfft prismfft
)script";

std::string completion_cases(const Command& command) {
  std::string cases;
  std::string names;
  for (const Option& option : command.options) {
    names += "--" + option.name + " ";
    if (option.value_name.empty()) continue;
    std::string choices;
    for (const std::string& choice : option.choices) choices += choice + " ";
    const bool is_path = option.file_use != FileUse::none || option.value_name == "DIR";
    cases += fmt::format("      '{} --{}') {} ;;\n", command.name, option.name,
                         is_path ? "return" : "offers='" + choices + "'");
  }
  return cases + fmt::format("      '{} '*) {}offers='{}--help' ;;\n", command.name,
                             command.operands.empty() ? "" : "[[ $word == -* ]] || return; ",
                             names);
}

}  // namespace

std::string bash_completion(std::span<const Command> commands) {
  std::string names;
  std::string cases;
  for (const Command& command : commands) {
    names += command.name + " ";
    cases += completion_cases(command);
  }
  return fmt::format(kScript, fmt::arg("commands", names), fmt::arg("cases", cases));
}

}  // namespace prismfft::cli
