#include <fmt/core.h>

#include "cli/describe/describe.hpp"
#include "cli/help.hpp"

namespace prismfft::cli {
namespace {

constexpr std::string_view kOpening = R"(.nh
.ad l
.SH NAME
prismfft \- which FFT should I run here, and on how many processors?
.SH SYNOPSIS
.B prismfft
.I COMMAND
.RI [ OPTIONS ]
.br
.B prismfft
.RI [ COMMAND ]
.B \-\-help
.br
.B prismfft \-\-version
.SH DESCRIPTION
.B prismfft
measures FFT algorithms on this machine, stores the results, and picks the best for a size and type.
It also transforms files, and spreads analyses of sound and of photographs over a cluster.
.PP
Results go to standard output, and progress and warnings to standard error.
Started by
.B mpirun
or
.BR srun ,
a command uses all ranks and only rank 0 prints; started alone, it starts no MPI.
A
.I PATH
is a file, or a folder that is walked in sorted order.
An output never replaces an input, and an existing file is replaced only by a whole one.
.SH COMMANDS
)";

constexpr std::string_view kClosing = R"(.SH EXIT STATUS
.TP
.B 0
Success.
.TP
.B 1
Some input or case failed.
.TP
.B 2
Wrong usage.
.SH FILES
These are under the folder that prismfft was installed in, such as /usr.
.TP
.I share/prismfft/configs
Sample sweeps and a Slurm job.
.TP
.I share/prismfft/models/scenic.json
A copy of the built-in scenic model.
.TP
.I share/doc/prismfft
The manual, which starts at README.md.
.SH SEE ALSO
.BR mpirun (1),
.BR srun (1)
)";

/// Text that roff prints as it is, so that it can be pasted into a shell.
std::string roff_text(std::string_view text) {
  std::string escaped;
  for (const char letter : text) {
    const bool starts_line = escaped.empty() || escaped.back() == '\n';
    switch (letter) {
      case '\\':
        escaped += "\\e";
        break;
      case '-':
        escaped += "\\-";
        break;
      case '\'':
        escaped += "\\(aq";
        break;
      case '"':
        escaped += "\\(dq";
        break;
      case '^':
        escaped += "\\(ha";
        break;
      case '.':
        escaped += starts_line ? "\\&." : ".";
        break;
      default:
        escaped += letter;
    }
  }
  return escaped;
}

std::string man_section(const Command& command) {
  std::string text =
      fmt::format(".SS \"{}\"\n{}.\n", roff_text(usage_of(command)), roff_text(command.summary));
  for (const Option& option : command.options) {
    const std::string value =
        option.value_name.empty() ? "" : " \\fI" + roff_text(option.value_name) + "\\fR";
    text += fmt::format(".TP\n\\fB{}\\fR{}\n{}\n", roff_text("--" + option.name), value,
                        roff_text(describe_option(option)));
  }
  return text +
         fmt::format(".PP\nExample:\n.RS 4\n.EX\n{}\n.EE\n.nh\n.RE\n", roff_text(command.example));
}

}  // namespace

std::string man_page(std::span<const Command> commands) {
  std::string page = ".TH PRISMFFT 1 \"\" \"prismfft " PRISMFFT_VERSION "\" \"User Commands\"\n";
  page += kOpening;
  for (const Command& command : commands) page += man_section(command);
  return page.append(kClosing);
}

}  // namespace prismfft::cli
