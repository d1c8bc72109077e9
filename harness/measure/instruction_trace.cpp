#include "harness/measure/instruction_trace.hpp"

#if defined(__x86_64__) && defined(PRISMFFT_HAS_ZYDIS)

#include <Zydis/Zydis.h>
#include <ucontext.h>

#include <atomic>
#include <csignal>

namespace prismfft::harness {
namespace {

using OperationKind = std::uint64_t IntegerOperations::*;

/// Null for an instruction that is not counted. It allocates nothing, so a signal may call it.
OperationKind kind_of_instruction(const void* code) {
  ZydisDecoder decoder;
  ZydisDecodedInstruction instruction;
  ZydisDecoderInit(&decoder, ZYDIS_MACHINE_MODE_LONG_64, ZYDIS_STACK_WIDTH_64);
  if (ZYAN_FAILED(ZydisDecoderDecodeInstruction(&decoder, nullptr, code,
                                                ZYDIS_MAX_INSTRUCTION_LENGTH, &instruction))) {
    return nullptr;
  }
  switch (instruction.mnemonic) {
    case ZYDIS_MNEMONIC_MUL:
    case ZYDIS_MNEMONIC_IMUL:
    case ZYDIS_MNEMONIC_MULX:
      return &IntegerOperations::multiplications;
    case ZYDIS_MNEMONIC_ADD:
    case ZYDIS_MNEMONIC_ADC:
    case ZYDIS_MNEMONIC_SUB:
    case ZYDIS_MNEMONIC_SBB:
    case ZYDIS_MNEMONIC_INC:
    case ZYDIS_MNEMONIC_DEC:
    case ZYDIS_MNEMONIC_NEG:
    case ZYDIS_MNEMONIC_LEA:
      return &IntegerOperations::additions;
    case ZYDIS_MNEMONIC_SHLX:
    case ZYDIS_MNEMONIC_SHRX:
    case ZYDIS_MNEMONIC_SARX:
    case ZYDIS_MNEMONIC_RORX:
      return &IntegerOperations::shifts;
    default:
      const ZydisInstructionCategory category = instruction.meta.category;
      const bool shifts = category == ZYDIS_CATEGORY_SHIFT || category == ZYDIS_CATEGORY_ROTATE;
      return shifts ? &IntegerOperations::shifts : nullptr;
  }
}

/// While it exists, the processor's trap flag raises SIGTRAP before each instruction of the thread.
class InstructionTrace {
 public:
  explicit InstructionTrace(std::uint64_t most) : most_(most) {
    active() = this;
    kind_of_instruction("\x90");  // the loader binds the decoder now, and not inside a signal
    struct sigaction action {};
    action.sa_sigaction = on_trap;
    action.sa_flags = SA_SIGINFO;
    sigaction(SIGTRAP, &action, &before_);
  }
  ~InstructionTrace() {
    stepping_ = false;
    sigaction(SIGTRAP, &before_, nullptr);
  }
  InstructionTrace(const InstructionTrace&) = delete;
  InstructionTrace& operator=(const InstructionTrace&) = delete;

  std::optional<IntegerOperations> run(const std::function<void()>& work) {
    stepping_ = true;
    asm volatile("int3" ::: "memory");
    work();
    // An emulator may deliver the first trap and ignore the flag.
    if (!stepping_.exchange(false) || steps_ < 2) return std::nullopt;
    return counts_;
  }

 private:
  static InstructionTrace*& active() {
    thread_local InstructionTrace* trace = nullptr;
    return trace;
  }

  static void on_trap(int /*signal*/, siginfo_t* /*info*/, void* context) {
    constexpr greg_t kTrapFlag = 0x100;
    greg_t* registers = static_cast<ucontext_t*>(context)->uc_mcontext.gregs;
    InstructionTrace& trace = *active();
    registers[REG_EFL] &= ~kTrapFlag;
    if (++trace.steps_ > trace.most_) trace.stepping_ = false;
    if (!trace.stepping_) return;
    registers[REG_EFL] |= kTrapFlag;
    const auto* next = reinterpret_cast<const void*>(registers[REG_RIP]);
    if (const OperationKind kind = kind_of_instruction(next)) ++(trace.counts_.*kind);
  }

  std::uint64_t most_;
  std::uint64_t steps_ = 0;
  std::atomic<bool> stepping_ = false;
  IntegerOperations counts_;
  struct sigaction before_ {};
};

}  // namespace

std::optional<IntegerOperations> trace_integer_operations(const std::function<void()>& work,
                                                          std::uint64_t most_instructions) {
  return InstructionTrace(most_instructions).run(work);
}

}  // namespace prismfft::harness

#else

namespace prismfft::harness {

std::optional<IntegerOperations> trace_integer_operations(const std::function<void()>& work,
                                                          std::uint64_t /*most_instructions*/) {
  work();
  return std::nullopt;
}

}  // namespace prismfft::harness

#endif
