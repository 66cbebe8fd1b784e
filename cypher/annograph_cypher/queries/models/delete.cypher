// Deletes the model $name with its tags and its own classes. The reference concepts stay.
MATCH (model:MODEL:Annograph {name: $name})
CALL (model) {
  MATCH (model)<-[:IN_MODEL]-(member:Annograph)
  WHERE member:TAG OR model.name <> 'olia'
  DETACH DELETE member
}
DETACH DELETE model
