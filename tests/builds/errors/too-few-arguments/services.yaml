services:
  smtp:
    class: crate::mail::Smtp
    public: true
    arguments: [localhost]
  newsletter: { class: crate::Newsletter, public: true }
