// A C++ QuickFIX client of the venue. It sends each line of its input, such as
// 35=x|320=all|559=4|, and prints each message that passes its dictionary.
//
//   apt-get install g++ libquickfix-dev libssl-dev   # on Debian
//   g++ -std=c++14 -w -DHAVE_SSL=1 client.cpp -o client -lquickfix -lssl -lcrypto -pthread
//   ./client client.cfg
//
// A client with the stock dictionary needs ValidateUserDefinedFields=N.
#include <quickfix/Application.h>
#include <quickfix/MessageStore.h>
#include <quickfix/Session.h>
#include <quickfix/ThreadedSSLSocketInitiator.h>
#include <quickfix/ThreadedSocketInitiator.h>

#include <algorithm>
#include <iostream>
#include <memory>
#include <mutex>

const int execNumber = 9001;

void print(const std::string& what, const std::string& message = "") {
  static std::mutex mutex;
  std::string line = what + " " + message;
  std::replace(line.begin(), line.end(), '\x01', '|');
  std::lock_guard<std::mutex> lock(mutex);
  std::cout << line << std::endl;
}

class Client : public FIX::NullApplication {
 public:
  explicit Client(const std::string& password) : password(password) {}

 private:
  std::string password;
  // The last execution processed. A real client stores it with what it has booked.
  std::string processed = "0";

  void onLogon(const FIX::SessionID&) override { print("logon"); }

  void toAdmin(FIX::Message& m, const FIX::SessionID&) override {
    const std::string& type = m.getHeader().getField(FIX::FIELD::MsgType);
    if (type == FIX::MsgType_Logon) {
      m.setField(FIX::FIELD::Password, password);
      m.setField(execNumber, processed);
    } else if (type == FIX::MsgType_Reject) {
      print("invalid", m.toString());
    }
  }

  void fromApp(const FIX::Message& m, const FIX::SessionID&) throw() override {
    print("message", m.toString());
    if (m.isSetField(execNumber)) processed = m.getField(execNumber);
  }
};

// Prints the venue's Logouts, since QuickFIX passes on none that refuses a logon.
struct Farewells : FIX::LogFactory {
  struct Log : FIX::NullLog {
    void onIncoming(const std::string& m) override {
      if (m.find("\00135=5\001") != std::string::npos) print("logout", m);
    }
  };
  FIX::Log* create() override { return new Log; }
  FIX::Log* create(const FIX::SessionID&) override { return new Log; }
  void destroy(FIX::Log* log) override { delete log; }
};

int main(int argc, char** argv) try {
  FIX::SessionSettings settings(std::string(argc > 1 ? argv[1] : "client.cfg"));
  const FIX::SessionID id = *settings.getSessions().begin();
  const FIX::Dictionary& session = settings.get(id);
  const FIX::DataDictionary dictionary(session.getString("DataDictionary"));
  Client client(session.getString("Password"));
  FIX::MemoryStoreFactory stores;
  Farewells logs;
  std::unique_ptr<FIX::Initiator> initiator;
  if (session.has("CertificationAuthoritiesFile")) {
    initiator.reset(new FIX::ThreadedSSLSocketInitiator(client, stores, settings, logs));
  } else {
    initiator.reset(new FIX::ThreadedSocketInitiator(client, stores, settings, logs));
  }
  initiator->start();
  for (std::string line; std::getline(std::cin, line);) try {
    std::string text = "8=FIX.4.4|9=0|" + line + "10=000|";
    std::replace(text.begin(), text.end(), '|', '\x01');
    FIX::Message message(text, dictionary, false);
    if (initiator->isLoggedOn()) {
      FIX::Session::sendToTarget(message, id);
    } else {
      print("unsent", line);
    }
  } catch (const FIX::Exception& e) {
    print("unsent", e.what());
  }
  initiator->stop();
} catch (const std::exception& e) {
  std::cerr << e.what() << std::endl;
  return 1;
}
